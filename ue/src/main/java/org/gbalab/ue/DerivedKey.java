package org.gbalab.ue;

import java.time.Instant;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.NafId;
import org.gbalab.protocol.gba.NafKey;

/** Ks_NAF or, under GBA_U, Ks_ext_NAF. */
public record DerivedKey(NafId nafId, Btid btid, NafKey key, Instant expires) {}

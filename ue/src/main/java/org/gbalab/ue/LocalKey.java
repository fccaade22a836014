package org.gbalab.ue;

import java.time.Instant;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.CounterLimit;
import org.gbalab.protocol.gba.Iccid;
import org.gbalab.protocol.gba.KsLocal;
import org.gbalab.protocol.gba.LocalKeyId;

/**
 * A Ks_local that the card has confirmed.
 *
 * @param reused whether both already had it, so that the network was not needed (TS 33.110 4.5.1)
 */
public record LocalKey(
        LocalKeyId id,
        Iccid iccid,
        Btid btid,
        KsLocal key,
        CounterLimit counterLimit,
        Instant expires,
        boolean reused) {}

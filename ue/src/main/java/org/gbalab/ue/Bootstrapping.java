package org.gbalab.ue;

import java.time.Instant;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.gba.Impi;

/**
 * A run on Ub that succeeded.
 *
 * @param resynchronisations how often the card refused an SQN on the way
 */
public record Bootstrapping(Impi impi, Btid btid, GbaMode mode, Instant expires, int resynchronisations) {}

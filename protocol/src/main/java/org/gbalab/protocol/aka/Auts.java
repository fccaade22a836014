package org.gbalab.protocol.aka;

import org.gbalab.protocol.Octets;
import org.gbalab.protocol.Value;

/** The resynchronisation token: {@code (SQN_MS xor AK*) || MAC-S} (TS 33.102 6.3.3). */
public final class Auts extends Value {
    public Auts(Octets octets) {
        super("AUTS", octets, 14, 14);
    }

    public Octets concealedSqn() {
        return octets().slice(0, 6);
    }

    public Octets macS() {
        return octets().slice(6);
    }
}

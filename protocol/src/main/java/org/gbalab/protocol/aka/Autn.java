package org.gbalab.protocol.aka;

import org.gbalab.protocol.Octets;
import org.gbalab.protocol.Value;

/** The authentication token: {@code (SQN xor AK) || AMF || MAC} (TS 33.102 6.3.2). */
public final class Autn extends Value {
    public static final int LENGTH = 16;

    public Autn(Octets octets) {
        super("AUTN", octets, LENGTH, LENGTH);
    }

    public static Autn of(Octets concealedSqn, Amf amf, Octets mac) {
        return new Autn(Octets.join(concealedSqn, amf.octets(), mac));
    }

    public Octets concealedSqn() {
        return octets().slice(0, 6);
    }

    public Amf amf() {
        return new Amf(octets().slice(6, 8));
    }

    public Octets mac() {
        return octets().slice(8);
    }
}

package org.gbalab.protocol.internal.aka;

import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.Ck;
import org.gbalab.protocol.aka.Ik;
import org.gbalab.protocol.aka.Res;

/** The GSM values that a USIM derives from an AKA run (TS 33.102 6.8.1.2). */
public final class Gsm {
    private Gsm() {}

    /** Conversion c2. */
    public static Octets sres(Res res) {
        return fold(fold(Octets.repeat(0, 16).overwrite(0, res.octets())));
    }

    /** Conversion c3. */
    public static Octets kc(Ck ck, Ik ik) {
        return fold(ck.octets().xor(ik.octets()));
    }

    private static Octets fold(Octets octets) {
        return octets.slice(0, octets.length() / 2).xor(octets.slice(octets.length() / 2));
    }
}

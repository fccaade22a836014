package org.gbalab.protocol.gba;

import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.AuthenticationVector;
import org.gbalab.protocol.aka.Res;

/** How GBA_U alters an ordinary AKA run (TS 33.220 5.3.2). */
public final class GbaU {
    private GbaU() {}

    /** The vector as the BSF uses it: AUTN* for AUTN, and XRES flipped. */
    public static AuthenticationVector alter(AuthenticationVector vector, MacHash hash) {
        return new AuthenticationVector(
                vector.rand(), hash.mask(vector.autn(), vector.ik()), flip(vector.xres()), vector.ck(), vector.ik());
    }

    /** Inverts the least significant bit. */
    public static Res flip(Res res) {
        return new Res(res.octets().xor(Octets.ofNumber(1, res.octets().length())));
    }
}

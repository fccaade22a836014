package org.gbalab.protocol.gba;

import org.gbalab.protocol.aka.Autn;
import org.gbalab.protocol.aka.Ik;
import org.gbalab.protocol.internal.Hash;

/** The hash that masks the MAC under GBA_U. Card and BSF must agree, and nothing on Ub says which. */
public enum MacHash {
    SHA1(Hash.SHA_1),
    SHA256(Hash.SHA_256);

    private final Hash hash;

    MacHash(Hash hash) {
        this.hash = hash;
    }

    /** Turns AUTN into AUTN*, and back again (TS 33.220 5.3.2 steps 2 and 4). */
    public Autn mask(Autn autn, Ik ik) {
        return Autn.of(
                autn.concealedSqn(),
                autn.amf(),
                autn.mac().xor(hash.of(ik.octets()).slice(0, 8)));
    }
}

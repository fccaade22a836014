package org.gbalab.protocol.gba;

import org.gbalab.protocol.aka.Rand;

/** The bootstrapping transaction identifier. It is case-sensitive (TS 33.220 4.5.2 step 7). */
public record Btid(String text) {
    public Btid {
        Nai.check("a B-TID", text);
    }

    public static Btid of(Rand rand, String bsfName) {
        return new Btid(rand.octets().toBase64() + "@" + bsfName);
    }

    public String domain() {
        return Nai.domain(text);
    }

    @Override
    public String toString() {
        return text;
    }
}

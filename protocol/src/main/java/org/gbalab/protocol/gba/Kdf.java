package org.gbalab.protocol.gba;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.Hash;

/** The generic key derivation function (TS 33.220 B.2). */
public final class Kdf {
    private Kdf() {}

    /** The function code {@code fc} is one octet, or two when the first is {@code FF}. */
    public static Octets derive(Octets key, int fc, Octets... parameters) {
        return Hash.hmacSha256(key, input(fc, parameters));
    }

    /** A text parameter: UTF-8 in form NFKC (B.2.1.2). */
    public static Octets text(String text) {
        return Octets.utf8(Normalizer.normalize(text, Normalizer.Form.NFKC));
    }

    /** {@code S = FC || P0 || L0 || ... || Pn || Ln}. */
    static Octets input(int fc, Octets... parameters) {
        List<Octets> parts = new ArrayList<>(List.of(Octets.ofNumber(fc, fc > 0xFF ? 2 : 1)));
        for (Octets parameter : parameters) {
            if (parameter.length() > 0xFFFF) {
                throw new BadInputException("a KDF parameter has at most 65535 bytes");
            }
            parts.add(parameter);
            parts.add(Octets.ofNumber(parameter.length(), 2));
        }
        return Octets.join(parts);
    }
}

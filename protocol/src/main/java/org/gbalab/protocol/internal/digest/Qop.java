package org.gbalab.protocol.internal.digest;

import java.util.Arrays;
import java.util.Optional;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.internal.Text;

/** The quality of protection: whether the digest covers the body. */
public enum Qop {
    AUTH("auth"),
    AUTH_INT("auth-int"),
    /** The form of RFC 2069, with no count and no cnonce, which SIP still allows (RFC 3261 22.4). */
    NONE("none");

    private final String token;

    Qop(String token) {
        this.token = token;
    }

    /** For settings. */
    public static Qop of(String text) {
        Qop qop = Text.choice(Qop.class, text);
        if (qop == NONE) {
            throw new BadInputException("a qop is auth or auth-int");
        }
        return qop;
    }

    static Optional<Qop> parse(String token) {
        return Arrays.stream(values())
                .filter(qop -> qop != NONE && qop.toString().equalsIgnoreCase(token))
                .findFirst();
    }

    @Override
    public String toString() {
        return token;
    }
}

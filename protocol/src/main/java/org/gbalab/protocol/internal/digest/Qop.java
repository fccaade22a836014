package org.gbalab.protocol.internal.digest;

import java.util.Arrays;
import java.util.Optional;
import org.gbalab.protocol.internal.Text;

/** The quality of protection: whether the digest covers the body. */
public enum Qop {
    AUTH,
    AUTH_INT;

    static Optional<Qop> parse(String token) {
        return Arrays.stream(values())
                .filter(qop -> qop.toString().equalsIgnoreCase(token))
                .findFirst();
    }

    @Override
    public String toString() {
        return Text.label(this);
    }
}

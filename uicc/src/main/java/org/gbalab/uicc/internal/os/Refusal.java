package org.gbalab.uicc.internal.os;

import java.util.function.Supplier;
import org.gbalab.protocol.internal.apdu.StatusWord;

/** Ends a command with a status word. */
final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int status;

    Refusal(StatusWord status) {
        super(null, null, false, false);
        this.status = status.value();
    }

    static void unless(boolean condition, StatusWord status) {
        if (!condition) {
            throw new Refusal(status);
        }
    }

    static Supplier<Refusal> of(StatusWord status) {
        return () -> new Refusal(status);
    }

    StatusWord status() {
        return new StatusWord(status);
    }
}

package org.gbalab.uicc.internal.memory;

import java.util.Optional;
import org.gbalab.protocol.internal.apdu.Pin;

/**
 * A PIN or ADM key with its counters (TS 102 221 9.4).
 *
 * @param replaced whether the universal PIN stands in while it is disabled
 */
public record PinState(Pin value, int tries, boolean enabled, boolean replaced, Optional<Pin> puk, int pukTries) {
    public static final int TRIES = 3;
    public static final int PUK_TRIES = 10;

    public static PinState fresh(Pin value, Optional<Pin> puk) {
        return new PinState(value, TRIES, true, false, puk, PUK_TRIES);
    }

    public PinState withTries(int left) {
        return new PinState(value, left, enabled, replaced, puk, pukTries);
    }

    public PinState withPukTries(int left) {
        return new PinState(value, tries, enabled, replaced, puk, left);
    }

    public PinState withValue(Pin newValue) {
        return new PinState(newValue, tries, enabled, replaced, puk, pukTries);
    }

    public PinState switchedOn() {
        return new PinState(value, tries, true, false, puk, pukTries);
    }

    public PinState switchedOff(boolean useUniversal) {
        return new PinState(value, tries, false, useUniversal, puk, pukTries);
    }
}

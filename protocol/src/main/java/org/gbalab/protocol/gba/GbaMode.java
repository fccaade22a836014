package org.gbalab.protocol.gba;

/** Where Ks is kept (TS 33.220 4 and 5). */
public enum GbaMode {
    /** In the ME. */
    ME,
    /** In the card. */
    U;

    @Override
    public String toString() {
        return "GBA_" + name();
    }
}

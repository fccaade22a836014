package org.gbalab.auc.internal;

import org.gbalab.protocol.aka.Sqn;

/** Values of SEQ that the store has set aside for one holder: from {@code next} up to, but without, {@code end}. */
record SeqRange(long next, long end) {
    static final SeqRange EMPTY = new SeqRange(0, 0);

    private static final int HALF = Sqn.IND_SLOTS / 2;

    /** GBA has the lower half of the IND slots and the IMS the upper, so that neither can overtake the other (TS 33.102 C.3.4). */
    enum Use {
        GBA,
        IMS
    }

    boolean isEmpty() {
        return next >= end;
    }

    Sqn first(Use use) {
        return Sqn.of(next, (use == Use.GBA ? 0 : HALF) + (int) (next % HALF));
    }

    SeqRange rest() {
        return new SeqRange(next + 1, end);
    }

    /** Whether a card that reports {@code sqnMs} would take the next value (TS 33.102 6.3.5 step 2). */
    boolean suits(Sqn sqnMs, long delta) {
        return !isEmpty() && next > sqnMs.seq() && next - sqnMs.seq() <= delta;
    }
}

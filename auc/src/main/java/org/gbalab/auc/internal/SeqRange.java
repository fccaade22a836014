package org.gbalab.auc.internal;

import org.gbalab.protocol.aka.Sqn;

/** Values of SEQ that the store has set aside for one holder: from {@code next} up to, but without, {@code end}. */
record SeqRange(long next, long end) {
    static final SeqRange EMPTY = new SeqRange(0, 0);

    /** GBA keeps to the lower half of the IND slots, so that it and the IMS cannot overtake each other (TS 33.102 C.3.4). */
    private static final int GBA_SLOTS = Sqn.IND_SLOTS / 2;

    boolean isEmpty() {
        return next >= end;
    }

    Sqn firstForGba() {
        return Sqn.of(next, (int) (next % GBA_SLOTS));
    }

    SeqRange rest() {
        return new SeqRange(next + 1, end);
    }

    /** Whether a card that reports {@code sqnMs} would take the next value (TS 33.102 6.3.5 step 2). */
    boolean suits(Sqn sqnMs, long delta) {
        return !isEmpty() && next > sqnMs.seq() && next - sqnMs.seq() <= delta;
    }
}

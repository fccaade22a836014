package org.gbalab.protocol.internal.aka;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.aka.Sqn;

/**
 * The sequence numbers that a card has accepted: the last SEQ in each IND slot (TS 33.102 C.2).
 *
 * @param highest SQN_MS, which AUTS reports
 */
public record SqnArray(List<Long> slots, Sqn highest) {

    public SqnArray {
        slots = List.copyOf(slots);
        if (slots.size() != Sqn.IND_SLOTS) {
            throw new BadInputException("an SQN array has 32 slots, not " + slots.size());
        }
    }

    /** An array that has seen {@code sqn}, and its SEQ in every slot. */
    public static SqnArray at(Sqn sqn) {
        return new SqnArray(Collections.nCopies(Sqn.IND_SLOTS, sqn.seq()), sqn);
    }

    public boolean isFresh(Sqn sqn, long delta) {
        return sqn.seq() - highest.seq() <= delta && sqn.seq() > slots.get(sqn.ind());
    }

    public SqnArray after(Sqn accepted) {
        List<Long> updated = new ArrayList<>(slots);
        updated.set(accepted.ind(), accepted.seq());
        return new SqnArray(updated, accepted.value() > highest.value() ? accepted : highest);
    }
}

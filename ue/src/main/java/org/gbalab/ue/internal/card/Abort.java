package org.gbalab.ue.internal.card;

import java.util.function.Supplier;
import org.gbalab.actors.internal.trace.Party;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.internal.apdu.StatusWord;
import org.gbalab.ue.Outcome;
import org.jspecify.annotations.Nullable;

/** Ends a procedure in one of the ways that the protocols expect. The ME turns it into an {@link Outcome}. */
public final class Abort extends LabException {
    private static final long serialVersionUID = 1L;

    private final Outcome.Reason reason;

    private final @Nullable Party silent;

    public Abort(Outcome.Reason reason, String message) {
        this(reason, message, null);
    }

    /** {@code silent} is a peer from which no answer came at all. */
    public Abort(Outcome.Reason reason, String message, @Nullable Party silent) {
        super(message);
        this.reason = reason;
        this.silent = silent;
    }

    public boolean isSilenceOf(Party peer) {
        return silent == peer;
    }

    static Abort cardRefused(Object what, StatusWord status) {
        return new Abort(Outcome.Reason.CARD_REFUSED, "the card answers " + what + " with " + status);
    }

    /** Runs a reader of what {@code peer} sent. If that is malformed, the fault is the peer's and not the user's. */
    public static <T> T reading(String peer, Supplier<T> reader) {
        try {
            return reader.get();
        } catch (BadInputException e) {
            throw new Abort(Outcome.Reason.BAD_ANSWER, "the answer of " + peer + " cannot be used: " + e.getMessage());
        }
    }

    public Outcome.Reason reason() {
        return reason;
    }
}

package org.gbalab.trace.internal.view;

import java.util.List;
import org.gbalab.trace.internal.TraceEvent;

/**
 * One line of a ladder.
 *
 * @param folded the commands and answers that it stands for, from {@code event} on; empty if it is just that event
 */
record Rung(TraceEvent event, String text, List<TraceEvent> folded) {
    static Rung of(TraceEvent event) {
        return new Rung(event, event.summary(), List.of());
    }

    boolean bothWays() {
        return !folded.isEmpty();
    }
}

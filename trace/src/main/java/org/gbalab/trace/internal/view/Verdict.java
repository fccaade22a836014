package org.gbalab.trace.internal.view;

/** How a scenario or a step ended. */
public enum Verdict {
    FAILED,
    /** There is no such step. */
    UNDEFINED,
    /** The report was closed before the scenario had ended. */
    UNFINISHED,
    NOT_APPLICABLE,
    /** An earlier step did not pass. */
    SKIPPED,
    PASSED
}

package org.gbalab.features.internal;

/**
 * How one step ended.
 *
 * @param text with its keyword, as in {@code When "alice" registers}
 * @param problem why it did not pass; empty if it did, or was skipped
 */
public record StepResult(int line, String text, Status status, String problem) {
    /** A step is skipped when one before it has not passed. */
    public enum Status {
        PASSED,
        FAILED,
        UNDEFINED,
        NOT_APPLICABLE,
        SKIPPED
    }
}

package org.gbalab.features.internal;

/**
 * How one scenario ended.
 *
 * @param problem the step that did not pass, and why; empty if all did
 */
public record ScenarioResult(String name, String location, Status status, String problem) {
    /** A scenario is not applicable if one of its steps cannot work on the target. */
    public enum Status {
        PASSED,
        FAILED,
        NOT_APPLICABLE
    }
}

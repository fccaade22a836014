package org.gbalab.features.internal;

/**
 * How one scenario ended.
 *
 * @param problem the step that did not pass, and why; empty if all did
 */
public record ScenarioResult(String name, String location, String problem) {
    public boolean passed() {
        return problem.isEmpty();
    }
}

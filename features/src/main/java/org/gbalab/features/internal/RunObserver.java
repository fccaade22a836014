package org.gbalab.features.internal;

import java.util.List;

/** Hears of a run as it goes. Scenarios run one after another, so what is traced between two calls belongs to one step. */
public interface RunObserver {
    /** The tags, such as {@code @TS33.110-4.5.2}, include those of the feature. */
    default void scenarioStarts(String name, String location, List<String> tags) {}

    default void stepEnded(StepResult step) {}

    void scenarioEnded(ScenarioResult result);
}

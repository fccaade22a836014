package org.gbalab.features.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gbalab.features.internal.target.Target;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.lab.internal.Nodes;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.internal.subscriber.SubscriberData;
import org.gbalab.store.internal.PrivateFiles;
import org.gbalab.store.internal.TextFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Choosing scenarios, looking for their steps without a lab, and stopping a run. */
class SelectionTest {
    private final Path folder;
    private final Path file;

    SelectionTest(@TempDir Path folder) {
        this.folder = folder;
        file = folder.resolve("my.feature");
        PrivateFiles.write(file, """
                Feature: f
                  Scenario: first
                    Given a subscriber "alice"
                    When "alice" sings
                    Then "alice" is heard
                  Scenario Outline: second <n>
                    Given a subscriber "<n>"
                    Examples:
                      | n |
                      | a |
                      | b |
                """);
    }

    @ParameterizedTest
    @CsvSource({":2, '', first", ":6, '', second a/second b", ":2:11, '', first/second b", "'', ^sec.* a, second a"})
    void linesAndNamesChoose(String lines, String name, String chosen) {
        assertThat(dryRun(lines, name)).map(ScenarioResult::name).containsExactly(chosen.split("/", -1));
    }

    @Test
    void aLineWithNoScenarioIsRefused() {
        assertThatThrownBy(() -> dryRun(":4", ""))
                .isInstanceOf(BadInputException.class)
                .hasMessageEndingWith("they start at [2, 6]");
    }

    @Test
    void aDryRunListsEveryUndefinedStep() {
        List<ScenarioResult> results = dryRun("", "");

        assertThat(results.get(0).problem())
                .containsSubsequence("line 4: ", "no such step", "line 5: ", "no such step");
        assertThat(results)
                .map(ScenarioResult::status)
                .containsExactly(
                        ScenarioResult.Status.FAILED, ScenarioResult.Status.PASSED, ScenarioResult.Status.PASSED);
    }

    @Test
    void anInterruptedRunRemovesItsSubscribersAndWritesWhatItHas() {
        PrivateFiles.write(
                file,
                "Feature: f\n"
                        + "Scenario: s\nGiven a subscriber \"alice\"\nAnd \"alice\" has bootstrapped\n".repeat(3));
        Path junit = folder.resolve("results.xml");
        try (LabRuntime lab = LabRuntime.throwAway(Map.of(), Nodes.network())) {
            Target target = new Target(
                    Target.Kind.RUNNING, lab.folder(), Map.of(), Optional.empty(), (name, trace) -> event -> {});
            RunObserver afterThreeSteps = new RunObserver() {
                private int steps;

                @Override
                public void stepEnded(StepResult step) {
                    if (++steps == 3) {
                        target.interruption().complete(true);
                    }
                }

                @Override
                public void scenarioEnded(ScenarioResult result) {}
            };

            assertThat(Scenarios.run(List.of(file), "", target, Map.of("junit", junit), afterThreeSteps))
                    .map(ScenarioResult::problem)
                    .containsExactly("", Target.INTERRUPTED);
            assertThat(lab.<List<SubscriberData>>administer(administration -> administration.list("", 10, false)))
                    .isEmpty();
        }
        assertThat(TextFiles.read(junit)).contains("tests=\"3\"", "skipped=\"2\"");
    }

    private List<ScenarioResult> dryRun(String lines, String name) {
        Selection selection = new Selection(
                List.of(file + lines),
                "",
                name.isEmpty() ? List.of() : List.of(name),
                OwnSteps.NONE,
                /* dryRun= */ true);
        return Scenarios.run(selection, Target.throwAway(), Map.of(), result -> {});
    }
}

package org.gbalab.cli.internal;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.gbalab.features.internal.RunObserver;
import org.gbalab.features.internal.ScenarioResult;
import org.gbalab.features.internal.StepResult;
import org.gbalab.trace.internal.view.Report;
import org.gbalab.trace.internal.view.ScenarioLog;
import org.gbalab.trace.internal.view.Verdict;

/** Puts each scenario and step of a run into a report, and passes each result on. */
final class ReportingObserver implements RunObserver {
    private final Report report;
    private final Consumer<ScenarioResult> onResult;
    private Optional<ScenarioLog> current = Optional.empty();

    ReportingObserver(Report report, Consumer<ScenarioResult> onResult) {
        this.report = report;
        this.onResult = onResult;
    }

    @Override
    public void scenarioStarts(String name, String location, List<String> tags) {
        current = Optional.of(report.scenario(name, location, tags));
    }

    @Override
    public void stepEnded(StepResult step) {
        Verdict verdict = switch (step.status()) {
            case PASSED -> Verdict.PASSED;
            case FAILED -> Verdict.FAILED;
            case UNDEFINED -> Verdict.UNDEFINED;
            case NOT_APPLICABLE -> Verdict.NOT_APPLICABLE;
            case SKIPPED -> Verdict.SKIPPED;
        };
        current.orElseThrow().stepEnded(step.line(), step.text(), verdict, step.problem());
    }

    @Override
    public void scenarioEnded(ScenarioResult result) {
        Verdict verdict = switch (result.status()) {
            case PASSED -> Verdict.PASSED;
            case FAILED -> Verdict.FAILED;
            case NOT_APPLICABLE -> Verdict.NOT_APPLICABLE;
        };
        current.orElseThrow().ended(verdict, result.problem());
        onResult.accept(result);
    }
}

package org.gbalab.features.internal;

import io.cucumber.plugin.ConcurrentEventListener;
import io.cucumber.plugin.event.EventPublisher;
import io.cucumber.plugin.event.HookTestStep;
import io.cucumber.plugin.event.HookType;
import io.cucumber.plugin.event.PickleStepTestStep;
import io.cucumber.plugin.event.Status;
import io.cucumber.plugin.event.Step;
import io.cucumber.plugin.event.TestCase;
import io.cucumber.plugin.event.TestCaseFinished;
import io.cucumber.plugin.event.TestCaseStarted;
import io.cucumber.plugin.event.TestStepFinished;
import io.cucumber.plugin.event.TestStepStarted;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Future;
import org.gbalab.actors.internal.Futures;
import org.gbalab.features.internal.target.Target;

/** Turns Cucumber's events into the results of steps and scenarios. */
final class Verdicts implements ConcurrentEventListener {
    private final RunObserver observer;
    private final Future<?> interruption;
    private final List<ScenarioResult> results = new ArrayList<>();

    /** A step is announced only after its hooks, which fetch the last of its messages. */
    private Optional<StepResult> unannounced = Optional.empty();

    private final List<String> problems = new ArrayList<>();
    private boolean failed;
    private boolean begun;

    Verdicts(RunObserver observer, Future<?> interruption) {
        this.observer = observer;
        this.interruption = interruption;
    }

    List<ScenarioResult> results() {
        return List.copyOf(results);
    }

    @Override
    public void setEventPublisher(EventPublisher events) {
        events.registerHandlerFor(TestCaseStarted.class, started -> onStart(started.getTestCase()));
        events.registerHandlerFor(TestStepStarted.class, started -> {
            if (!(started.getTestStep() instanceof HookTestStep hook) || hook.getHookType() != HookType.AFTER_STEP) {
                announce();
            }
        });
        events.registerHandlerFor(TestStepFinished.class, this::onStep);
        events.registerHandlerFor(TestCaseFinished.class, finished -> onEnd(finished.getTestCase()));
    }

    private void onStart(TestCase scenario) {
        problems.clear();
        failed = false;
        begun = !interruption.isDone();
        if (begun) {
            observer.scenarioStarts(scenario.getName(), location(scenario), scenario.getTags());
        }
    }

    private void announce() {
        unannounced.filter(step -> begun).ifPresent(observer::stepEnded);
        unannounced = Optional.empty();
    }

    private void onStep(TestStepFinished event) {
        Status status = event.getResult().getStatus();
        String why = Optional.ofNullable(event.getResult().getError())
                .map(Verdicts::sentence)
                .orElse("");
        if (!(event.getTestStep() instanceof PickleStepTestStep pickled)) {
            record(status, why.equals(Target.INTERRUPTED) ? why : "at the end\n" + why);
            return;
        }
        Step step = pickled.getStep();
        String where = "line " + step.getLine() + ": " + step.getText() + "\n";
        // Cucumber skips what follows a failure, but every step that does not exist is worth hearing of at once.
        if (status == Status.UNDEFINED || (status == Status.SKIPPED && isUndefined(pickled))) {
            status = Status.UNDEFINED;
            why = "there is no such step; the nearest is: " + StepCatalogue.nearest(step.getText());
        }
        unannounced = Optional.of(
                new StepResult(step.getLine(), step.getKeyword() + step.getText(), verdict(status, why), why));
        record(status, where + why);
    }

    private static boolean isUndefined(PickleStepTestStep step) {
        return Objects.toString(step.getPattern(), "").isEmpty();
    }

    private static String sentence(Throwable error) {
        return Futures.message(error).strip();
    }

    private void record(Status status, String problem) {
        failed |= status != Status.PASSED && status != Status.SKIPPED;
        if (status == Status.UNDEFINED || (status != Status.PASSED && problems.isEmpty())) {
            problems.add(problem);
        }
    }

    private static StepResult.Status verdict(Status status, String why) {
        return switch (status) {
            case PASSED -> StepResult.Status.PASSED;
            case UNDEFINED -> StepResult.Status.UNDEFINED;
            case SKIPPED -> why.isEmpty() ? StepResult.Status.SKIPPED : StepResult.Status.NOT_APPLICABLE;
            default -> StepResult.Status.FAILED;
        };
    }

    private void onEnd(TestCase scenario) {
        announce();
        if (!begun) {
            return;
        }
        ScenarioResult.Status status = failed
                ? ScenarioResult.Status.FAILED
                : problems.isEmpty() ? ScenarioResult.Status.PASSED : ScenarioResult.Status.NOT_APPLICABLE;
        ScenarioResult result =
                new ScenarioResult(scenario.getName(), location(scenario), status, String.join("\n", problems));
        results.add(result);
        observer.scenarioEnded(result);
    }

    private static String location(TestCase scenario) {
        return scenario.getUri() + ":" + scenario.getLocation().getLine();
    }
}

package org.gbalab.features.internal;

import io.cucumber.core.gherkin.Feature;
import io.cucumber.core.options.CommandlineOptionsParser;
import io.cucumber.core.options.RuntimeOptionsBuilder;
import io.cucumber.core.runtime.Runtime;
import io.cucumber.plugin.ConcurrentEventListener;
import io.cucumber.plugin.event.EventPublisher;
import io.cucumber.plugin.event.PickleStepTestStep;
import io.cucumber.plugin.event.Status;
import io.cucumber.plugin.event.Step;
import io.cucumber.plugin.event.TestCase;
import io.cucumber.plugin.event.TestCaseFinished;
import io.cucumber.plugin.event.TestCaseStarted;
import io.cucumber.plugin.event.TestStepFinished;
import io.cucumber.tagexpressions.TagExpressionException;
import io.cucumber.tagexpressions.TagExpressionParser;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.gbalab.actors.internal.Futures;
import org.gbalab.features.internal.steps.Scene;
import org.gbalab.features.internal.target.Target;
import org.gbalab.protocol.BadInputException;
import org.gbalab.store.internal.PrivateFiles;

/** Runs scenarios through Cucumber, one after another. */
public final class Scenarios implements ConcurrentEventListener {
    /** Its advice is for those who write steps. The field keeps the level from being collected. */
    private static final java.util.logging.Logger CUCUMBER_LOG = java.util.logging.Logger.getLogger("io.cucumber");

    private static final String BUILT_IN = "classpath:gbalab_scenarios";

    private final RunObserver observer;
    private final List<ScenarioResult> results = new ArrayList<>();
    private String problem = "";
    private boolean failed;

    private Scenarios(RunObserver observer) {
        this.observer = observer;
    }

    static RuntimeOptionsBuilder options(List<String> plugins) {
        return new CommandlineOptionsParser(OutputStream.nullOutputStream())
                .parse(Stream.concat(
                                plugins.stream().flatMap(plugin -> Stream.of("--plugin", plugin)),
                                Stream.of("--glue", Scene.class.getPackageName(), BUILT_IN))
                        .toArray(String[]::new))
                .setNoSummary();
    }

    /** With no {@code paths} it runs the built-in scenarios. {@code outputs} are files by the names of Cucumber's plugins. */
    public static List<ScenarioResult> run(
            List<Path> paths, String tags, Target target, Map<String, Path> outputs, RunObserver observer) {
        CUCUMBER_LOG.setLevel(java.util.logging.Level.SEVERE);
        List<Feature> features = FeatureFiles.read(paths);
        outputs.values().forEach(file -> PrivateFiles.write(file, ""));
        RuntimeOptionsBuilder options = options(outputs.entrySet().stream()
                .map(output -> output.getKey() + ":" + output.getValue().toAbsolutePath())
                .toList());
        try {
            options.addTagFilter(TagExpressionParser.parse(tags));
        } catch (TagExpressionException e) {
            throw new BadInputException(String.valueOf(e.getMessage()), e);
        }
        Scenarios listener = new Scenarios(observer);
        Runtime.Builder cucumber =
                Runtime.builder().withRuntimeOptions(options.build()).withAdditionalPlugins(listener);
        Scene.withTarget(
                target, (paths.isEmpty() ? cucumber : cucumber.withFeatureSupplier(() -> features)).build()::run);
        if (listener.results.isEmpty()) {
            throw new BadInputException("there is no scenario to run; check the paths and the tags");
        }
        return List.copyOf(listener.results);
    }

    @Override
    public void setEventPublisher(EventPublisher events) {
        events.registerHandlerFor(TestCaseStarted.class, this::onStart);
        events.registerHandlerFor(TestStepFinished.class, this::onStep);
        events.registerHandlerFor(TestCaseFinished.class, this::onScenario);
    }

    private void onStart(TestCaseStarted event) {
        observer.scenarioStarts(
                event.getTestCase().getName(),
                location(event.getTestCase()),
                event.getTestCase().getTags());
    }

    private static String location(TestCase scenario) {
        return scenario.getUri() + ":" + scenario.getLocation().getLine();
    }

    private void onStep(TestStepFinished event) {
        Status status = event.getResult().getStatus();
        failed |= status != Status.PASSED && status != Status.SKIPPED;
        String why = Optional.ofNullable(event.getResult().getError())
                .map(error -> Futures.message(error).strip())
                .orElse("");
        String where = "at the end";
        if (event.getTestStep() instanceof PickleStepTestStep pickled) {
            Step step = pickled.getStep();
            why = status == Status.UNDEFINED
                    ? "there is no such step; the nearest is: " + StepCatalogue.nearest(step.getText())
                    : why;
            where = "line " + step.getLine() + ": " + step.getText();
            observer.stepEnded(
                    new StepResult(step.getLine(), step.getKeyword() + step.getText(), verdict(status, why), why));
        }
        if (status != Status.PASSED && problem.isEmpty()) {
            problem = where + "\n" + why;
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

    private void onScenario(TestCaseFinished event) {

        ScenarioResult.Status status = failed
                ? ScenarioResult.Status.FAILED
                : problem.isEmpty() ? ScenarioResult.Status.PASSED : ScenarioResult.Status.NOT_APPLICABLE;
        ScenarioResult result =
                new ScenarioResult(event.getTestCase().getName(), location(event.getTestCase()), status, problem);
        problem = "";
        failed = false;
        results.add(result);
        observer.scenarioEnded(result);
    }
}

package org.gbalab.features.internal;

import io.cucumber.core.gherkin.Feature;
import io.cucumber.core.options.CommandlineOptionsParser;
import io.cucumber.core.options.RuntimeOptionsBuilder;
import io.cucumber.core.runtime.Runtime;
import io.cucumber.plugin.ConcurrentEventListener;
import io.cucumber.plugin.event.EventPublisher;
import io.cucumber.plugin.event.PickleStepTestStep;
import io.cucumber.plugin.event.Status;
import io.cucumber.plugin.event.TestCaseFinished;
import io.cucumber.plugin.event.TestStepFinished;
import io.cucumber.tagexpressions.TagExpressionException;
import io.cucumber.tagexpressions.TagExpressionParser;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.gbalab.actors.internal.Futures;
import org.gbalab.features.internal.steps.Scene;
import org.gbalab.protocol.BadInputException;

/** Runs scenarios through Cucumber, one after another. */
public final class Scenarios implements ConcurrentEventListener {
    private static final String BUILT_IN = "classpath:gbalab_scenarios";

    private final Consumer<ScenarioResult> onResult;
    private final List<ScenarioResult> results = new ArrayList<>();
    private String problem = "";

    private Scenarios(Consumer<ScenarioResult> onResult) {
        this.onResult = onResult;
    }

    /** With no {@code paths} it runs the built-in scenarios. Each lab starts with {@code settings}. */
    public static List<ScenarioResult> run(
            List<Path> paths, String tags, Map<String, String> settings, Consumer<ScenarioResult> onResult) {
        RuntimeOptionsBuilder options = new CommandlineOptionsParser(OutputStream.nullOutputStream())
                .parse("--glue", Scene.class.getPackageName(), BUILT_IN)
                .setNoSummary();
        try {
            options.addTagFilter(TagExpressionParser.parse(tags));
        } catch (TagExpressionException e) {
            throw new BadInputException(String.valueOf(e.getMessage()), e);
        }
        Scenarios listener = new Scenarios(onResult);
        Runtime.Builder cucumber =
                Runtime.builder().withRuntimeOptions(options.build()).withAdditionalPlugins(listener);
        List<Feature> features = FeatureFiles.read(paths);
        Scene.withBaseSettings(
                settings, (paths.isEmpty() ? cucumber : cucumber.withFeatureSupplier(() -> features)).build()::run);
        if (listener.results.isEmpty()) {
            throw new BadInputException("there is no scenario to run; check the paths and the tags");
        }
        return List.copyOf(listener.results);
    }

    @Override
    public void setEventPublisher(EventPublisher events) {
        events.registerHandlerFor(TestStepFinished.class, this::onStep);
        events.registerHandlerFor(TestCaseFinished.class, this::onScenario);
    }

    private void onStep(TestStepFinished event) {
        Status status = event.getResult().getStatus();
        if (status != Status.PASSED && problem.isEmpty()) {
            String where = event.getTestStep() instanceof PickleStepTestStep step
                    ? "line " + step.getStep().getLine() + ": " + step.getStep().getText()
                    : "while closing the lab";
            Throwable error = event.getResult().getError();
            problem = where + "\n"
                    + (error == null
                            ? "there is no such step; docs/scenarios.md lists them"
                            : Futures.message(error).strip());
        }
    }

    private void onScenario(TestCaseFinished event) {
        ScenarioResult result = new ScenarioResult(
                event.getTestCase().getName(),
                event.getTestCase().getUri() + ":"
                        + event.getTestCase().getLocation().getLine(),
                event.getTestCase().getTestSteps().stream().noneMatch(PickleStepTestStep.class::isInstance)
                        ? "the scenario has no steps"
                        : problem);
        problem = "";
        results.add(result);
        onResult.accept(result);
    }
}

package org.gbalab.features.internal;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.cucumber.core.gherkin.Feature;
import io.cucumber.core.options.RuntimeOptionsBuilder;
import io.cucumber.plugin.ConcurrentEventListener;
import io.cucumber.plugin.event.DataTableArgument;
import io.cucumber.plugin.event.PickleStepTestStep;
import io.cucumber.plugin.event.Step;
import io.cucumber.plugin.event.TestCaseStarted;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.gbalab.lab.internal.Lazy;
import org.gbalab.protocol.internal.Text;
import org.gbalab.store.internal.TextFiles;

/** The steps, each with an example. The examples are a feature file, which Cucumber matches to the steps without running them. */
public final class StepCatalogue {
    private static final Supplier<List<Entry>> ENTRIES = new Lazy<>(StepCatalogue::match);

    /** {@code text} is the example without its keyword and table. */
    public record Entry(String group, String pattern, String text, String example) {}

    private StepCatalogue() {}

    public static List<Entry> entries() {
        return ENTRIES.get();
    }

    /** The example that looks most like a step, whatever the two have in quotes. */
    static String nearest(String step) {
        UnaryOperator<String> shape = text -> text.replaceAll("\"[^\"]*\"", "\"\"");
        List<String> examples = entries().stream().map(Entry::text).toList();
        List<String> shapes = examples.stream().map(shape).toList();
        return examples.get(shapes.indexOf(
                Text.nearest(shape.apply(Text.shorten(step, 500)), shapes).orElseThrow()));
    }

    static String source() {
        return TextFiles.resource(StepCatalogue.class, "steps.feature").orElseThrow();
    }

    private static List<Entry> match() {
        List<Entry> entries = new ArrayList<>();
        ConcurrentEventListener reader = events -> events.registerHandlerFor(
                TestCaseStarted.class,
                started -> started.getTestCase().getTestSteps().stream()
                        .filter(PickleStepTestStep.class::isInstance)
                        .map(PickleStepTestStep.class::cast)
                        .forEach(step -> entries.add(new Entry(
                                started.getTestCase().getName(),
                                requireNonNullElse(step.getPattern(), ""),
                                step.getStep().getText(),
                                example(step.getStep())))));
        List<Feature> catalogue = FeatureFiles.parse(URI.create("classpath:steps.feature"), source()).stream()
                .toList();
        RuntimeOptionsBuilder options = Scenarios.options(List.of(), List.of()).setDryRun();
        io.cucumber.core.runtime.Runtime.builder()
                .withRuntimeOptions(options.build())
                .withAdditionalPlugins(reader)
                .withFeatureSupplier(() -> catalogue)
                .build()
                .run();
        return List.copyOf(entries);
    }

    private static String example(Step step) {
        return step.getKeyword()
                + step.getText()
                + (step.getArgument() instanceof DataTableArgument table
                        ? table.cells().stream()
                                .map(row -> "\n  | " + String.join(" | ", row) + " |")
                                .collect(joining())
                        : "");
    }
}

package org.gbalab.features.internal;

import io.cucumber.core.backend.CucumberBackendException;
import io.cucumber.core.exception.CucumberException;
import io.cucumber.core.gherkin.Feature;
import io.cucumber.core.options.CommandlineOptionsParser;
import io.cucumber.core.options.RuntimeOptionsBuilder;
import io.cucumber.core.runtime.Runtime;
import io.cucumber.cucumberexpressions.CucumberExpressionException;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gbalab.features.internal.steps.Scene;
import org.gbalab.features.internal.target.Target;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.LabException;
import org.gbalab.store.internal.PrivateFiles;

/** Runs scenarios through Cucumber, one after another. */
public final class Scenarios {
    /** Its advice is for those who write steps. The field keeps the level from being collected. */
    private static final java.util.logging.Logger CUCUMBER_LOG = java.util.logging.Logger.getLogger("io.cucumber");

    private static final String BUILT_IN = "classpath:gbalab_scenarios";
    private static final String GLUE = Scene.class.getPackageName();

    private Scenarios() {}

    static RuntimeOptionsBuilder options(List<String> plugins, List<String> furtherGlue) {
        Stream<String> glue = Stream.concat(
                Stream.of(GLUE), furtherGlue.stream().filter(name -> !name.equals("org.gbalab.features")));
        return new CommandlineOptionsParser(OutputStream.nullOutputStream())
                .parse(Stream.of(
                                plugins.stream().flatMap(plugin -> Stream.of("--plugin", plugin)),
                                glue.flatMap(name -> Stream.of("--glue", name)),
                                Stream.of(BUILT_IN))
                        .flatMap(Function.identity())
                        .toArray(String[]::new))
                .setNoSummary();
    }

    /** With no {@code paths} it runs the built-in scenarios. */
    public static List<ScenarioResult> run(
            List<Path> paths, String tags, Target target, Map<String, Path> outputs, RunObserver observer) {
        return run(Selection.of(paths, tags), target, outputs, observer);
    }

    /** {@code outputs} are files by the names of Cucumber's plugins. After an interruption, the results are those so far. */
    public static List<ScenarioResult> run(
            Selection selection, Target target, Map<String, Path> outputs, RunObserver observer) {
        CUCUMBER_LOG.setLevel(java.util.logging.Level.SEVERE);
        RuntimeOptionsBuilder options = options(
                outputs.entrySet().stream()
                        .map(output -> output.getKey() + ":" + output.getValue().toAbsolutePath())
                        .toList(),
                selection.ownSteps().packages());
        List<Feature> features = selection.applyTo(options);
        Verdicts verdicts = new Verdicts(observer, target.interruption());
        try (URLClassLoader loader = selection.ownSteps().openLoader()) {
            outputs.values().forEach(file -> PrivateFiles.write(file, ""));
            Runtime.Builder cucumber = Runtime.builder()
                    .withClassLoader(() -> loader)
                    .withRuntimeOptions(options.build())
                    .withAdditionalPlugins(verdicts);
            Scene.withTarget(
                    target,
                    (selection.paths().isEmpty() ? cucumber : cucumber.withFeatureSupplier(() -> features)).build()
                            ::run);
        } catch (CucumberException | CucumberBackendException | CucumberExpressionException | LinkageError e) {
            throw new BadInputException("the steps cannot be loaded: " + e.getMessage(), e);
        } catch (IOException e) {
            throw new LabException("cannot close the class path: " + e.getMessage(), e);
        }
        if (verdicts.results().isEmpty() && !target.interruption().isDone()) {
            throw new BadInputException("there is no scenario to run; check the paths, the tags and the names");
        }
        return verdicts.results();
    }
}

package org.gbalab.features.internal;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.cucumber.core.gherkin.Pickle;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gbalab.actors.internal.Settings;
import org.gbalab.features.internal.steps.Scene;
import org.gbalab.features.internal.target.Target;
import org.gbalab.protocol.internal.Text;
import org.gbalab.store.internal.TextFiles;
import org.gbalab.trace.internal.Deviation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Keeps the manual true to the code. */
class ManualTest {
    private static final Path ROOT = Path.of("..");
    private static final Pattern CLAUSE_ROW =
            Pattern.compile("(?m)^\\| (TS 3[13]\\.1[01][03]) ([0-9A-Z.]+) \\|[^|]+\\| ([^|]+) \\|$");
    private static final Pattern QUOTED = Pattern.compile("\"([^\"]+)\"");

    @Test
    void theClauseTableNamesExactlyTheTaggedScenarios() {
        Set<String> tagged = FeatureFiles.read(List.of(Path.of("scenarios"))).stream()
                .flatMap(feature -> feature.getPickles().stream())
                .flatMap(ManualTest::claims)
                .collect(Collectors.toSet());
        List<MatchResult> rows =
                CLAUSE_ROW.matcher(page("conformance")).results().toList();

        assertThat(rows)
                .allMatch(
                        row -> row.group(3).startsWith("\"") || row.group(3).startsWith("No scenario: "),
                        "names scenarios or gives a reason");
        assertThat(rows.stream()
                        .flatMap(row -> QUOTED.matcher(row.group(3))
                                .results()
                                .map(name ->
                                        "@" + row.group(1).replace(" ", "") + "-" + row.group(2) + " " + name.group(1)))
                        .collect(Collectors.toSet()))
                .isEqualTo(tagged);
    }

    @Test
    void everyStepHasOneExampleAndTheManualShowsIt() throws ClassNotFoundException {
        List<String> declared = new ArrayList<>();
        for (String file : requireNonNull(Path.of("src/main/java/org/gbalab/features/internal/steps")
                .toFile()
                .list((folder, name) -> name.endsWith("Steps.java")))) {
            for (java.lang.reflect.Method method : Class.forName(
                            Scene.class.getPackageName() + "." + file.replace(".java", ""))
                    .getMethods()) {
                Arrays.stream(method.getAnnotationsByType(Given.class))
                        .map(Given::value)
                        .forEach(declared::add);
                Arrays.stream(method.getAnnotationsByType(When.class))
                        .map(When::value)
                        .forEach(declared::add);
                Arrays.stream(method.getAnnotationsByType(Then.class))
                        .map(Then::value)
                        .forEach(declared::add);
            }
        }

        assertThat(StepCatalogue.entries())
                .map(StepCatalogue.Entry::pattern)
                .containsExactlyInAnyOrderElementsOf(declared);
        assertThat(page("steps"))
                .contains(StepCatalogue.entries().stream()
                        .map(StepCatalogue.Entry::example)
                        .toList());
    }

    @Test
    void everySettingIsInTheManual() {
        String page = page("settings");

        assertThat(Settings.defaults().entrySet())
                .map(Map.Entry::getKey)
                .allSatisfy(key -> assertThat(page)
                        .contains("`"
                                + key.replaceFirst(
                                        "^(bsf\\.hss|ims\\.hss|naf\\.bsf|key-center\\.bsf)\\.(?=address|realm|host|cert)",
                                        "")
                                + "`"));
    }

    @Test
    void theJavaExampleIsTheOneThatIsCompiled() {
        String source = TextFiles.read(ROOT.resolve("lab/src/test/java/example/LocalKeyExampleTest.java"));

        assertThat(page("java")).contains("```java\n" + source + "```\n");
    }

    @Test
    void theExampleOfOwnStepsIsTheOneThatIsCompiled() {
        assertThat(page("own-steps"))
                .contains("```java\n"
                        + TextFiles.read(ROOT.resolve("examples/own-steps/src/test/java/example/PortalSteps.java"))
                        + "```\n");
    }

    @Test
    void theTutorialsScenariosPass(@TempDir Path folder) throws IOException {
        String gherkin = Pattern.compile("(?s)```gherkin\n(.*?)```")
                .matcher(page("tutorial"))
                .results()
                .map(block -> block.group(1))
                .collect(joining());

        assertThat(Scenarios.run(
                        List.of(Files.writeString(folder.resolve("my.feature"), gherkin)),
                        "",
                        Target.throwAway(),
                        Map.of(),
                        result -> {}))
                .hasSize(2)
                .map(ScenarioResult::problem)
                .containsOnly("");
    }

    private static Stream<String> claims(Pickle scenario) {
        return scenario.getTags().stream()
                .filter(tag -> tag.startsWith("@TS33.110") || tag.startsWith("@TS31.103"))
                .map(tag -> tag + " " + scenario.getName());
    }

    private static String page(String name) {
        return TextFiles.read(ROOT.resolve("docs/" + name + ".md"));
    }

    @Test
    void everyKindOfDeviationIsInTheManual() {
        assertThat(page("deviations"))
                .contains(Arrays.stream(Deviation.Kind.values())
                        .map(kind -> "| `" + Text.label(kind) + "` |")
                        .toList());
    }
}

package org.gbalab.features.internal;

import io.cucumber.core.gherkin.Pickle;
import io.cucumber.core.gherkin.Step;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.gbalab.protocol.BadInputException;

/** Gherkin takes a line with a mistyped keyword for a description, so that a step or a whole scenario silently vanishes. */
final class StrayLines {
    private static final Pattern QUOTING_STEP = Pattern.compile("(?i)(given|when|then|and|but) .*\".*");
    private static final Set<String> STEP_SHAPES = StepCatalogue.source()
            .lines()
            .map(String::strip)
            .filter(line -> line.matches("(Given|When|Then) .*"))
            .map(StrayLines::shape)
            .collect(Collectors.toUnmodifiableSet());

    private StrayLines() {}

    static void refuse(String text, List<Pickle> scenarios) {
        Set<Integer> steps = scenarios.stream()
                .flatMap(scenario -> scenario.getSteps().stream())
                .map(Step::getLine)
                .collect(Collectors.toSet());
        List<String> lines = text.lines().map(String::strip).toList();
        for (int number = 1; number <= lines.size(); number++) {
            String line = lines.get(number - 1);
            if (steps.contains(number) && line.indexOf(0xFFFD) >= 0) {
                throw new BadInputException(
                        "line " + number + " holds a character whose encoding is uncertain; save the file as UTF-8");
            }
            if (!steps.contains(number)
                    && !line.startsWith("#")
                    && !line.matches("[\\w ]+:.*")
                    && (QUOTING_STEP.matcher(line).matches() || STEP_SHAPES.contains(shape(line)))) {
                throw new BadInputException(
                        "line " + number
                                + " looks like a step, but no scenario would run it; check its keyword, the Scenario: above it, and any Examples");
            }
        }
        scenarios.stream()
                .filter(scenario -> scenario.getSteps().isEmpty())
                .findFirst()
                .ifPresent(empty -> {
                    throw new BadInputException(
                            "line " + empty.getLocation().getLine() + ": the scenario has no steps");
                });
    }

    /** Without its keyword, and whatever is in quotes or numbers. */
    private static String shape(String line) {
        return line.replaceFirst("\\S*\\s*", "").replaceAll("\"[^\"]*\"|[0-9]+|GBA_\\w+", "_");
    }
}

package org.gbalab.features.internal;

import io.cucumber.core.feature.FeatureWithLines;
import io.cucumber.core.gherkin.Feature;
import io.cucumber.core.gherkin.Pickle;
import io.cucumber.core.options.RuntimeOptionsBuilder;
import io.cucumber.tagexpressions.TagExpressionException;
import io.cucumber.tagexpressions.TagExpressionParser;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.internal.Text;

/**
 * Which scenarios to run, and with which steps.
 *
 * @param paths files, folders and {@code FILE:LINE}; none for the built-in scenarios
 * @param names regular expressions, of which a scenario's name must hold one
 * @param dryRun whether only to look for the steps
 */
public record Selection(List<String> paths, String tags, List<String> names, OwnSteps ownSteps, boolean dryRun) {
    private static final Pattern WITH_LINES = Pattern.compile("(.+?)((?::[0-9]{1,9})+)");

    public static Selection of(List<Path> paths, String tags) {
        return new Selection(
                paths.stream().map(Path::toString).toList(), tags, List.of(), OwnSteps.NONE, /* dryRun= */ false);
    }

    /** Puts the filters into {@code options}, and returns the features that they apply to. */
    List<Feature> applyTo(RuntimeOptionsBuilder options) {
        try {
            options.addTagFilter(TagExpressionParser.parse(tags));
            names.forEach(name -> options.addNameFilter(Pattern.compile(name)));
        } catch (TagExpressionException e) {
            throw new BadInputException(String.valueOf(e.getMessage()), e);
        } catch (PatternSyntaxException e) {
            throw new BadInputException(
                    "--name takes a regular expression, unlike " + Text.quote(e.getPattern()) + ": "
                            + e.getDescription(),
                    e);
        }
        options.setDryRun(dryRun);
        List<Feature> features = new ArrayList<>();
        linesByFile().forEach((file, lines) -> {
            List<Feature> found = FeatureFiles.read(List.of(file));
            features.addAll(found);
            if (!lines.isEmpty()) {
                lines.forEach(line -> requireScenarioAt(file, line, found));
                options.addFeature(FeatureWithLines.create(file.toUri(), lines));
            }
        });
        return features;
    }

    /** A file that is also named without a line runs whole. */
    private Map<Path, List<Integer>> linesByFile() {
        Map<Path, List<Integer>> lines = new LinkedHashMap<>();
        for (String path : paths) {
            Matcher parts = WITH_LINES.matcher(path);
            boolean hasLines = parts.matches() && !new File(path).exists();
            lines.merge(
                    Path.of(hasLines ? parts.group(1) : path),
                    hasLines
                            ? Text.split(parts.group(2), ':').stream()
                                    .map(Integer::valueOf)
                                    .toList()
                            : List.of(),
                    (some, more) -> some.isEmpty() || more.isEmpty()
                            ? List.of()
                            : Stream.concat(some.stream(), more.stream()).toList());
        }
        return lines;
    }

    private static void requireScenarioAt(Path file, int line, List<Feature> features) {
        List<Pickle> scenarios = features.stream()
                .flatMap(feature -> feature.getPickles().stream())
                .toList();
        boolean found = !Files.isDirectory(file)
                && scenarios.stream()
                        .flatMap(scenario -> Stream.of(
                                Optional.of(scenario.getLocation()),
                                Optional.of(scenario.getScenarioLocation()),
                                scenario.getExamplesLocation(),
                                scenario.getRuleLocation(),
                                scenario.getFeatureLocation()))
                        .flatMap(Optional::stream)
                        .anyMatch(location -> location.getLine() == line);
        if (!found) {
            throw new BadInputException("no scenario starts at line " + line + " of " + file + "; they start at "
                    + scenarios.stream()
                            .map(scenario -> scenario.getScenarioLocation().getLine())
                            .distinct()
                            .limit(50)
                            .toList());
        }
    }
}

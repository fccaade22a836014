package org.gbalab.features.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cucumber.core.feature.FeatureParser;
import io.cucumber.core.gherkin.Feature;
import io.cucumber.core.gherkin.FeatureParserException;
import io.cucumber.core.resource.Resource;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.gbalab.protocol.BadInputException;
import org.gbalab.store.internal.TextFiles;

/** Reads users' feature files, in whatever encoding they were saved. */
final class FeatureFiles {
    private record Decoded(URI uri, String text) implements Resource {
        @Override
        public URI getUri() {
            return uri;
        }

        @Override
        public InputStream getInputStream() {
            return new ByteArrayInputStream(text.getBytes(UTF_8));
        }
    }

    private FeatureFiles() {}

    static List<Feature> read(List<Path> paths) {
        return paths.stream()
                .flatMap(path -> expand(path).stream())
                .flatMap(file -> read(file).stream())
                .toList();
    }

    /** Text that was copied from a web page has no-break spaces. */
    private static Optional<Feature> read(Path file) {
        String text = TextFiles.read(file).replace('\u00a0', ' ');
        Optional<Feature> feature = parse(file.toUri(), text);
        return BadInputException.within(file.toString(), () -> {
            StrayLines.refuse(text, feature.map(Feature::getPickles).orElse(List.of()));
            return feature;
        });
    }

    private static List<Path> expand(Path path) {
        if (!Files.isDirectory(path)) {
            return List.of(path);
        }
        try (Stream<Path> inside = Files.walk(path)) {
            return inside.filter(file -> file.toString().endsWith(".feature"))
                    .sorted()
                    .toList();
        } catch (IOException | UncheckedIOException e) {
            throw new BadInputException("cannot read the folder " + path + ": " + e.getMessage(), e);
        }
    }

    static Optional<Feature> parse(URI file, String text) {
        try {
            return new FeatureParser(UUID::randomUUID).parseResource(new Decoded(file, text));
        } catch (FeatureParserException e) {
            throw new BadInputException(
                    file.getPath() + " is not Gherkin: "
                            + String.valueOf(e.getMessage())
                                    .lines()
                                    .skip(1)
                                    .findFirst()
                                    .orElse(""),
                    e);
        }
    }
}

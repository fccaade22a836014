package org.gbalab.testkit.internal;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.fail;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import org.gbalab.protocol.internal.Text;
import org.junit.jupiter.api.Assumptions;

/** Programs that we did not write. A test that needs a missing one is skipped by name, or fails under {@code CI=true}. */
public final class Tools {
    private Tools() {}

    public static void require(String... names) {
        for (String name : names) {
            requireThat(
                    Text.split(requireNonNullElse(System.getenv("PATH"), ""), File.pathSeparatorChar).stream()
                            .anyMatch(folder -> Files.isExecutable(Path.of(folder, name))),
                    name + " is not installed");
        }
    }

    public static void requireThat(boolean condition, String otherwise) {
        if (!condition && "true".equals(System.getenv("CI"))) {
            fail(otherwise);
        }
        if (!condition) {
            System.out.println("Skipping a test: " + otherwise);
        }
        Assumptions.assumeTrue(condition, otherwise);
    }
}

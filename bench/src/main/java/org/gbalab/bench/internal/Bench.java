package org.gbalab.bench.internal;

import java.io.IOException;
import java.nio.file.Path;
import org.gbalab.testkit.internal.Shell;

/** What {@code bench/run} starts. The arguments are the run's name, and an empty folder for it to work in. */
public final class Bench {
    private Bench() {}

    public static void main(String[] arguments) throws IOException {
        Shell shell = new Shell(Path.of(arguments[1]).toAbsolutePath());
        System.exit(
                switch (arguments[0]) {
                    case "cluster" -> ClusterFaults.run(shell);
                    default -> throw new IllegalArgumentException("there is no run " + arguments[0]);
                });
    }
}

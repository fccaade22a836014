package org.gbalab.bench.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.gbalab.net.internal.Resources;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.internal.Text;
import org.gbalab.testkit.internal.Shell;
import org.slf4j.LoggerFactory;

/** What {@code bench/run} starts. The arguments are the run's name, an empty folder for it to work in, and its own. */
public final class Bench {
    private Bench() {}

    public static void main(String[] arguments) throws IOException {
        Shell shell = new Shell(Path.of(arguments[1]).toAbsolutePath());
        Resources resources = new Resources();
        // Whatever ends the run, it leaves no process behind.
        Runtime.getRuntime().addShutdownHook(new Thread(resources::close));
        int status = 1;
        try {
            status = switch (arguments[0]) {
                case "cluster" ->
                    ClusterFaults.run(
                            shell, resources, FaultPlan.parse(List.of(arguments).subList(2, arguments.length)));
                case "kills" -> AucKills.run(shell, resources);
                case "memory" -> Memory.run(shell, resources);
                case "soak" ->
                    Soak.run(
                            shell,
                            resources,
                            Duration.ofMinutes(arguments.length > 2 ? Text.integer(arguments[2], 3, 100_000) : 10));
                case "seeds" -> Fuzzer.writeSeeds(shell.folder());
                default -> throw new BadInputException("there is no run " + arguments[0]);
            };
        } catch (RuntimeException | AssertionError e) {
            LoggerFactory.getLogger(Bench.class).error("The run broke off", e);
        }
        System.exit(status);
    }
}

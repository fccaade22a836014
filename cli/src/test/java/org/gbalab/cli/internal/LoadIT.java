package org.gbalab.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import org.gbalab.testkit.internal.Program;
import org.gbalab.testkit.internal.Shell;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LoadIT {
    private final Shell shell;

    LoadIT(@TempDir Path folder) {
        shell = new Shell(folder);
    }

    @Test
    void itLoadsARunningLabAndForeignNodesWithAFile() {
        try (Program unused = shell.up("auc bsf --any-ports")) {
            JsonNode running = shell.run("gbalab load vectors --json --target running --warmup 0 --seconds 1")
                    .json();
            assertThat(running.fieldNames())
                    .toIterable()
                    .contains("completed", "failed", "perSecond", "p50Ms", "p99Ms");
            assertThat(running.get("subscribers").asInt()).isEqualTo(2);

            shell.run("gbalab subscriber export theirs.csv").succeeded();
            assertThat(shell.run(
                                    "gbalab load bootstrap --json --dir elsewhere --target foreign --file theirs.csv --warmup 0 --seconds 1 --rate 20 --set ue.bsf.address="
                                            + shell.endpoint("ub"))
                            .json()
                            .get("completed")
                            .asInt())
                    .isBetween(1, 20);
        }
    }
}

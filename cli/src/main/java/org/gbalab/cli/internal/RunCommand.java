package org.gbalab.cli.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.gbalab.features.internal.ScenarioResult;
import org.gbalab.features.internal.Scenarios;
import org.gbalab.protocol.internal.Text;
import org.gbalab.store.internal.Json;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "run",
        description = "Run Gherkin scenarios, each in a throw-away lab.",
        footer = "%nExample: gbalab run lab-data/example.feature")
final class RunCommand extends LabCommand {
    @Parameters(
            paramLabel = "PATH",
            description = "Feature files, or folders of them (default: the built-in scenarios).")
    List<Path> paths = new ArrayList<>();

    @Option(
            names = "--tags",
            paramLabel = "EXPRESSION",
            description = "Only the scenarios that match, as in '@TS33.110-4.5.1 or @TS33.110-B.2'.")
    String tags = "";

    @Override
    public Integer call() {
        List<ScenarioResult> results = Scenarios.run(paths, tags, main().overrides(), result -> {
            out().line((result.passed() ? "pass  " : "FAIL  ") + Text.printable(result.name()));
            result.problem().lines().forEach(line -> out().line("        " + Text.printable(line)));
        });
        long failed = results.stream().filter(result -> !result.passed()).count();
        out().line(results.size() - failed + " passed, " + failed + " failed");
        out().document(Json.object()
                .put("ok", failed == 0)
                .put("passed", results.size() - failed)
                .put("failed", failed)
                .set(
                        "scenarios",
                        Json.array(
                                results,
                                result -> Json.object()
                                        .put("name", result.name())
                                        .put("location", result.location())
                                        .put("passed", result.passed())
                                        .put("problem", result.passed() ? null : result.problem()))));
        return failed == 0 ? Main.DONE : Main.FAILED;
    }
}

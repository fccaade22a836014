package org.gbalab.cli.internal;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.gbalab.lab.internal.LabStatus;
import org.gbalab.lab.internal.Nodes;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.node.NodeType;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.internal.Text;
import org.gbalab.store.internal.Json;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "status",
        description = "Show which nodes run, and where. The exit code is 1 unless the whole lab works.",
        footer = "%nExample: gbalab status --wait 30s")
final class StatusCommand extends LabCommand {
    private static final Duration BETWEEN_LOOKS = Duration.ofMillis(200);

    @Parameters(
            paramLabel = "NODE",
            description = "The nodes that must run (default: all but the console).",
            completionCandidates = UpCommand.NodeNames.class)
    List<String> names = new ArrayList<>();

    @Option(names = "--wait", paramLabel = "TIME", description = "Give the lab this long to start, as 30s.")
    String wait = "0";

    @Override
    public Integer call() {
        List<NodeType> required = names.isEmpty()
                ? Nodes.network()
                : names.stream().map(Nodes::named).toList();
        Duration patience = BadInputException.within("--wait", () -> Text.duration(wait, 0, 86_400));
        long start = System.nanoTime();
        // The folder and its settings may be made while this waits.
        LabStatus status = LabStatus.of(main().folder(), settings(), required);
        while (!status.problems().isEmpty() && System.nanoTime() - start < patience.toNanos()) {
            LockSupport.parkNanos(BETWEEN_LOOKS.toNanos());
            status = LabStatus.of(main().folder(), settings(), required);
        }
        print(status);
        return status.problems().isEmpty() ? Main.DONE : Main.FAILED;
    }

    private void print(LabStatus status) {
        out().table(status.nodes().stream()
                .map(node -> List.of(
                        node.node().name(),
                        node.up() ? "up" : "down",
                        node.endpoints().entrySet().stream()
                                .map(endpoint -> endpoint.getKey() + " " + addresses(endpoint.getValue()))
                                .collect(joining("  "))))
                .toList());
        status.console().ifPresent(url -> out().line("The console is at " + url));
        boolean ok = status.problems().isEmpty();
        ObjectNode json = Json.object().put("ok", ok);
        if (!ok) {
            String error =
                    "the lab in " + main().folder().path() + " does not work: " + String.join("; ", status.problems());
            Output.error(error);
            json.put("error", error);
        }
        status.console().ifPresent(url -> json.put("console", url));
        out().document(json.set("nodes", Json.array(status.nodes(), StatusCommand::json)));
    }

    private static ObjectNode json(LabStatus.NodeStatus node) {
        ObjectNode json = Json.object().put("name", node.node().name()).put("up", node.up());
        ObjectNode endpoints = json.putObject("endpoints");
        node.endpoints().forEach((key, addresses) -> endpoints.put(key, addresses(addresses)));
        return json;
    }

    private static String addresses(List<HostPort> members) {
        return members.stream().map(HostPort::toString).collect(joining(","));
    }
}

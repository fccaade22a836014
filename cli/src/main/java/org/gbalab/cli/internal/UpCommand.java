package org.gbalab.cli.internal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.stream.Collectors;
import org.gbalab.actors.internal.Settings;
import org.gbalab.actors.internal.trace.Party;
import org.gbalab.actors.internal.trace.TraceEvent;
import org.gbalab.lab.internal.LabInit;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.lab.internal.LabSettings;
import org.gbalab.lab.internal.NodeName;
import org.gbalab.lab.internal.console.Console;
import org.gbalab.lab.internal.view.Ladder;
import org.gbalab.protocol.internal.Text;
import org.gbalab.store.internal.Json;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "up",
        description = "Run the network nodes until interrupted.",
        footer = "%nExample: gbalab up auc bsf --any-ports --trace")
final class UpCommand extends LabCommand {
    @Parameters(paramLabel = "NODE", description = "Any of auc, bsf, naf, key-center and console (default: all).")
    List<String> names = new ArrayList<>();

    @Option(names = "--any-ports", description = "Take free ports in place of the configured ones.")
    boolean anyPorts;

    @Option(names = "--trace", description = "Draw every message as it passes.")
    boolean trace;

    @Option(
            names = {"--verbose", "-v"},
            description = "As --trace, with each message's fields and bytes.")
    boolean verbose;

    @Mixin
    final Recording recording = new Recording();

    @Override
    public Integer call() throws InterruptedException {
        Set<NodeName> nodes = names.isEmpty()
                ? EnumSet.allOf(NodeName.class)
                : names.stream().map(name -> Text.choice(NodeName.class, name)).collect(Collectors.toSet());
        Settings settings = LabSettings.read(main().folder(), main().overrides(), anyPorts);
        LabInit.run(main().folder(), settings);
        Logging.showProgress();
        try (LabRuntime lab = closedAtExit(LabRuntime.open(main().folder(), settings))) {
            // Before the files are made, since those of a lab that is running may have the same names.
            nodes.forEach(lab.network()::requireNotRunning);
            recording.start(out()).follow(name(), lab.context().runtime().trace());
            lab.network().start(nodes);
            ObjectNode endpoints = Json.object();
            lab.network().endpoints().forEach((key, address) -> endpoints.put(key, address.toString()));
            out().result(endpoints);
            lab.network().node(Console.class).ifPresent(console -> out().line("The console is at " + console.url()));
            out().line("The lab is up. Stop it with Ctrl-C.");
            if (trace || verbose) {
                draw(lab);
            }
            Thread.currentThread().join();
            return Main.DONE;
        }
    }

    /** A terminal may be slow and the nodes must not wait for it, so what it cannot keep up with is dropped. */
    private void draw(LabRuntime lab) throws InterruptedException {
        Ladder ladder =
                new Ladder(List.copyOf(EnumSet.complementOf(EnumSet.of(Party.UICC))), verbose, out().showKeys());
        BlockingQueue<TraceEvent> events = new ArrayBlockingQueue<>(10_000);
        lab.context().runtime().trace().listen(events::offer);
        out().line(ladder.header());
        while (true) {
            out().lines(ladder.draw(events.take()));
        }
    }
}

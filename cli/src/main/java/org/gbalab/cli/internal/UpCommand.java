package org.gbalab.cli.internal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.netty.util.concurrent.DefaultThreadFactory;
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
import org.gbalab.lab.internal.LabProcess;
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
final class UpCommand extends LabCommand implements LabProcess.Observer {
    @Parameters(paramLabel = "NODE", description = "Any of auc, bsf, naf, key-center, ims and console (default: all).")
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

    /** A terminal may be slow and the nodes must not wait for it, so what it cannot keep up with is dropped. */
    private final BlockingQueue<TraceEvent> undrawn = new ArrayBlockingQueue<>(10_000);

    private boolean first = true;

    @Override
    public Integer call() {
        Set<NodeName> named =
                names.stream().map(name -> Text.choice(NodeName.class, name)).collect(Collectors.toSet());
        Settings settings = LabSettings.read(main().folder(), main().overrides(), anyPorts);
        LabInit.run(main().folder(), settings);
        Set<NodeName> nodes = named.isEmpty() ? LabInit.allNodes(main().folder(), settings) : named;
        Logging.showProgress();
        try (LabProcess process = new LabProcess(main().folder(), settings, nodes)) {
            Runtime.getRuntime().addShutdownHook(new Thread(process::close));
            process.run(this);
            return Main.DONE;
        }
    }

    @Override
    public void starting(LabRuntime lab) {
        if (first) {
            recording.start(out());
        }
        recording.follow(name(), lab.context().runtime().trace());
    }

    @Override
    public void started(LabRuntime lab) {
        ObjectNode endpoints = Json.object();
        lab.network().endpoints().forEach((key, address) -> endpoints.put(key, address.toString()));
        if (first || !out().json()) {
            out().result(endpoints);
        }
        lab.network().node(Console.class).ifPresent(console -> out().line("The console is at " + console.url()));
        out().line("The lab is up. Stop it with Ctrl-C.");
        if (trace || verbose) {
            lab.context().runtime().trace().listen(undrawn::offer);
            if (first) {
                new DefaultThreadFactory("ladder", true).newThread(this::draw).start();
            }
        }
        first = false;
    }

    private void draw() {
        Ladder ladder =
                new Ladder(List.copyOf(EnumSet.complementOf(EnumSet.of(Party.UICC))), verbose, out().showKeys());
        out().line(ladder.header());
        try {
            while (true) {
                out().lines(ladder.draw(undrawn.take()));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}

package org.gbalab.cli.internal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.gbalab.actors.internal.Settings;
import org.gbalab.console.internal.Console;
import org.gbalab.lab.internal.LabInit;
import org.gbalab.lab.internal.LabProcess;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.lab.internal.LabSettings;
import org.gbalab.lab.internal.Nodes;
import org.gbalab.net.internal.node.NodeType;
import org.gbalab.store.internal.Json;
import org.gbalab.store.internal.PrivateFiles;
import org.gbalab.trace.internal.Party;
import org.gbalab.trace.internal.TraceEvent;
import org.gbalab.trace.internal.view.Ladder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "up",
        description = "Run the network nodes until interrupted.",
        footer = "%nExample: gbalab up auc bsf --any-ports --trace")
final class UpCommand extends LabCommand implements LabProcess.Observer {
    /** The settings that are read only when a peer is looked for, or when the console runs a flow. */
    private static final Pattern READ_LATER = Pattern.compile("endpoints\\..*|key-center\\.name");

    private static final Pattern OF_A_PHONE = Pattern.compile("ue\\..*|strict|naf\\.names|key-center\\.ua-protocol");

    @Parameters(
            paramLabel = "NODE",
            description = "Any of ${COMPLETION-CANDIDATES} (default: all).",
            completionCandidates = NodeNames.class)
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
        Set<NodeType> named = names.stream().map(Nodes::named).collect(Collectors.toSet());
        Settings settings = LabSettings.read(main().folder(), main().overrides(), anyPorts);
        LabInit.run(main().folder(), settings);
        Collection<NodeType> nodes = named.isEmpty() ? LabInit.allNodes(main().folder(), settings) : named;
        out().lines(LabInit.renewCertificates(main().folder(), settings, nodes));
        Logging.showProgress();
        try (LabProcess process = new LabProcess(main().folder(), settings, nodes)) {
            Runtime.getRuntime().addShutdownHook(new Thread(process::close));
            process.run(this);
            return Main.DONE;
        }
    }

    @Override
    public void starting(LabRuntime lab) {
        if (!lab.network().isUp(Console.TYPE)) {
            PrivateFiles.delete(lab.folder().consoleUrl());
        }
        if (first) {
            recording.start(out());
        }
        recording.follow(name(), lab.context().runtime().trace());
    }

    @Override
    public void started(LabRuntime lab) {
        ObjectNode endpoints = Json.object();
        lab.network().endpoints().forEach((key, address) -> endpoints.put(key, address.toString()));
        List<String> refusals = lab.network().refusals();
        if (!refusals.isEmpty()) {
            endpoints.put("ok", false).set("refusals", Json.array(refusals, TextNode::new));
        }
        if (first || !out().json()) {
            out().result(endpoints);
        }
        lab.network().node(Console.class).ifPresent(console -> {
            PrivateFiles.write(lab.folder().consoleUrl(), console.url() + "\n");
            out().line("The console is at " + console.url());
        });
        boolean runsPhones = lab.network().runsHere(Console.TYPE);
        main().warnOfUnusedSettings(setting -> READ_LATER.matcher(setting).matches()
                || (runsPhones && OF_A_PHONE.matcher(setting).matches()));
        refusals.forEach(Output::error);
        out().line(
                        refusals.isEmpty()
                                ? "The lab is up. Stop it with Ctrl-C."
                                : "The nodes are running, but not all of them admit each other. Stop them with Ctrl-C, and correct the settings.");
        if (trace || verbose) {
            lab.context().runtime().trace().listen(undrawn::offer);
            if (first) {
                new DefaultThreadFactory("ladder", true).newThread(this::draw).start();
            }
        }
        first = false;
    }

    private void draw() {
        Ladder ladder = new Ladder(
                Nodes.vocabulary().parties().stream()
                        .filter(party -> party != Party.UICC)
                        .toList(),
                verbose,
                out().showKeys());
        out().line(ladder.header());
        try {
            while (true) {
                out().lines(ladder.draw(undrawn.take()));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    static final class NodeNames implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Nodes.all().stream().map(NodeType::name).iterator();
        }
    }
}

package org.gbalab.cli.internal;

import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import org.gbalab.features.internal.RunObserver;
import org.gbalab.features.internal.ScenarioResult;
import org.gbalab.net.internal.Resources;
import org.gbalab.trace.internal.Trace;
import org.gbalab.trace.internal.TraceEvent;
import org.gbalab.trace.internal.capture.Capture;
import org.gbalab.trace.internal.view.Report;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that keep what happened in files. */
final class Recording implements AutoCloseable {
    @Option(
            names = "--pcap",
            paramLabel = "FILE",
            description = "Write a capture for Wireshark. With --show-keys it holds the TLS secrets.")
    @Nullable
    Path pcap;

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Write a page with the sequence diagrams, the key tree and any diagnosis.")
    @Nullable
    Path report;

    private final Resources resources = new Resources();
    private Optional<Capture> capture = Optional.empty();
    private Optional<Report> page = Optional.empty();

    /** Makes the files. They are completed when this is closed, or the process is told to stop. */
    Recording start(Output out) {
        Runtime.getRuntime().addShutdownHook(new Thread(this::close));
        capture = Optional.ofNullable(pcap).map(file -> resources.add(new Capture(file, out.showKeys())));
        page = Optional.ofNullable(report).map(file -> resources.add(new Report(file, out.showKeys())));
        return this;
    }

    /** A trace is one chapter of the report. Gives back what takes that chapter's events from elsewhere. */
    Consumer<TraceEvent> follow(String title, Trace trace) {
        capture.ifPresent(file -> file.follow(trace));
        Optional<Consumer<TraceEvent>> chapter = page.map(file -> file.chapter(title));
        chapter.ifPresent(trace::listen);
        return chapter.orElse(event -> {});
    }

    /** Follows a run of scenarios, and passes each result on. */
    RunObserver observer(Consumer<ScenarioResult> onResult) {
        return onResult::accept;
    }

    @Override
    public void close() {
        resources.close();
    }
}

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
            description = "Write a page with the results, and the messages behind them.")
    @Nullable
    Path report;

    private final Resources resources = new Resources();
    private Optional<Capture> capture = Optional.empty();
    private volatile Optional<Report> page = Optional.empty();

    /** Makes the files. They are completed when this is closed, or the process is told to stop. */
    Recording start(Output out) {
        startCapture(out);
        page = Optional.ofNullable(report).map(file -> resources.add(new Report(file, out.showKeys())));
        return this;
    }

    /** The same for a check of a card, which has a page of its own. */
    Optional<CardCheckPage> startCardCheck(Output out, Trace trace) {
        startCapture(out);
        capture.ifPresent(file -> file.follow(trace));
        return Optional.ofNullable(report).map(file -> resources.add(new CardCheckPage(file, out.showKeys(), trace)));
    }

    private void startCapture(Output out) {
        Runtime.getRuntime().addShutdownHook(new Thread(this::stop));
        capture = Optional.ofNullable(pcap).map(file -> resources.add(new Capture(file, out.showKeys())));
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
        return page.<RunObserver>map(file -> new ReportingObserver(file, onResult))
                .orElse(onResult::accept);
    }

    /** After an orderly end, everything is closed already and this changes nothing. */
    private void stop() {
        page.ifPresent(Report::markStopped);
        close();
    }

    @Override
    public void close() {
        resources.close();
    }
}

package org.gbalab.console.internal;

import java.nio.file.Files;
import java.time.InstantSource;
import java.util.List;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.Dissection;
import org.gbalab.trace.internal.Link;
import org.gbalab.trace.internal.Trace;
import org.gbalab.trace.internal.TraceEvent;
import org.gbalab.trace.internal.capture.Capture;
import org.gbalab.trace.internal.view.Report;

/** Events as a file to keep, with the keys hidden. */
final class SavedFlow {
    private SavedFlow() {}

    static Octets report(List<TraceEvent> events) {
        return TemporaryFile.use(file -> {
            try (Report report = new Report(file, false)) {
                events.forEach(report.chapter("Saved from the console"));
            }
            return Octets.copyOf(Files.readAllBytes(file));
        });
    }

    static Octets capture(List<TraceEvent> events) {
        return TemporaryFile.use(file -> {
            try (Capture capture = new Capture(file, false)) {
                Trace replay = new Trace(InstantSource.system());
                capture.follow(replay);
                events.stream().map(SavedFlow::outsideTls).forEach(replay::publish);
            }
            return Octets.copyOf(Files.readAllBytes(file));
        });
    }

    /** The console keeps no TLS records, so the capture gets the message that was inside them. */
    private static TraceEvent outsideTls(TraceEvent event) {
        Link link = event.link();
        return new TraceEvent(
                event.time(),
                event.kind(),
                new Link(link.client(), link.server(), link.point(), link.clientPort(), false),
                event.bytes(false),
                plain(event));
    }

    private static Dissection plain(TraceEvent event) {
        Dissection.Builder fields = new Dissection.Builder();
        event.fields(false).forEach(fields::add);
        return fields.build(event.summary(), event.clause());
    }
}

package org.gbalab.cli.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.gbalab.diagnosis.internal.check.CardCheck;
import org.gbalab.store.internal.Json;
import org.gbalab.store.internal.PrivateFiles;
import org.gbalab.trace.internal.Trace;
import org.gbalab.trace.internal.view.Page;

/** Writes what {@code card check} found as one HTML page, when it is closed. */
final class CardCheckPage implements AutoCloseable {
    private final Path file;
    private final boolean showKeys;
    private final Instant time;
    private final DescribedApdus apdus;
    private volatile Optional<CardCheck.Report> result = Optional.empty();
    private volatile String obstacle = "it was stopped";

    /** It writes the page at once too, so that a bad path shows before the card is touched. */
    CardCheckPage(Path file, boolean showKeys, Trace trace) {
        this.file = file;
        this.showKeys = showKeys;
        time = trace.now();
        apdus = new DescribedApdus(showKeys);
        trace.listen(apdus);
        write();
    }

    void show(CardCheck.Report report) {
        result = Optional.of(report);
    }

    /** A check that gives no result leaves a page with the reason, and the APDUs so far. */
    void stoppedBy(String reason) {
        obstacle = reason;
    }

    private void write() {
        ObjectNode data = Json.object()
                .put("showKeys", showKeys)
                .put("time", time.toString())
                .put("version", new Main.Version().getVersion()[0]);
        result.ifPresentOrElse(
                report -> data.set("result", json(report)),
                () -> data.put("obstacle", obstacle).set("apdus", json(apdus.all())));
        PrivateFiles.write(file, Page.build(CardCheckPage.class, "card-check", data));
    }

    private JsonNode json(CardCheck.Report report) {
        DescribedApdus.Reader reader = apdus.reader();
        ObjectNode json = Json.object();
        json.set(
                "identity",
                Json.array(
                        report.identity(),
                        fact -> Json.object().put("name", fact.name()).put("value", fact.value())));
        json.set(
                "rows",
                Json.array(
                        report.rows(), row -> CardCheckPrinter.json(row).set("apdus", json(reader.next(row.apdus())))));
        json.set("missing", Json.array(report.missing(), TextNode::new));
        return json.set("next", CardCheckPrinter.json(report.next()));
    }

    private static JsonNode json(List<DescribedApdus.Apdu> exchanges) {
        return Json.array(
                exchanges, apdu -> Json.object().put("line", apdu.line()).put("summary", apdu.summary()));
    }

    @Override
    public void close() {
        write();
    }
}

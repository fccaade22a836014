package org.gbalab.cli.internal;

import com.fasterxml.jackson.databind.node.TextNode;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import org.gbalab.actors.internal.Settings;
import org.gbalab.actors.internal.trace.Party;
import org.gbalab.actors.internal.trace.ReferencePoint;
import org.gbalab.actors.internal.trace.Trace;
import org.gbalab.auc.internal.Subscription;
import org.gbalab.lab.internal.LabFolder;
import org.gbalab.lab.internal.admin.Administration;
import org.gbalab.lab.internal.check.CardCheck;
import org.gbalab.lab.internal.check.Row;
import org.gbalab.lab.internal.diagnosis.Diagnosis;
import org.gbalab.lab.internal.diagnosis.Knowledge;
import org.gbalab.net.internal.Parts;
import org.gbalab.protocol.gba.TerminalId;
import org.gbalab.protocol.internal.Dissection;
import org.gbalab.protocol.internal.Text;
import org.gbalab.store.internal.Json;
import org.gbalab.ue.internal.card.ApduLog;
import org.gbalab.ue.internal.card.TracedLink;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "check",
        description = {
            "Check a card against the specifications, clause by clause.",
            "If the lab has the card's keys, this uses two SQNs in each application, replaces its Ks, and leaves one NAF key and one Ks_local on it."
        },
        footer = "%nExample: gbalab card check --reader 0 --pin")
final class CardCheckCommand extends LabCommand {
    @Mixin
    final CardChoice choice = new CardChoice();

    @Mixin
    final PinChoice pin = new PinChoice();

    @Mixin
    final Recording recording = new Recording();

    @Option(
            names = {"--verbose", "-v"},
            description = "Print the APDUs of every row, and not only of those that fail.")
    boolean verbose;

    @Override
    public Integer call() {
        Settings settings = settings();
        LabFolder folder = main().folder();
        Knowledge knowledge = new Knowledge(
                impi -> Administration.exists(folder, settings)
                        ? Administration.using(folder, settings, administration -> administration.find(impi))
                                .map(Subscription::read)
                        : Optional.empty(),
                imsi -> Optional.empty(),
                () -> Administration.using(folder, settings, Administration::operatorKeys));
        TerminalId terminal =
                settings.optional("ue.imei", TerminalId::ofImei).orElse(TerminalId.ofImei(CardChoice.READER_IMEI));
        try (Parts parts = new Parts()) {
            Trace trace = new Trace(InstantSource.system());
            parts.add(recording.start(out())).follow("Card check", trace);
            trace.heading(Party.ME, ReferencePoint.APDU, "The card's files, and then its keys", "TS 31.103");
            List<Row> rows = new CardCheck(
                            new ApduLog(new TracedLink(choice.open(folder, parts), trace), out().showKeys()),
                            pin.pinPad(),
                            knowledge,
                            terminal)
                    .run();
            rows.stream()
                    .filter(row -> row.result() == Row.Result.FAIL)
                    .forEach(row -> trace.note(
                            Party.ME,
                            ReferencePoint.APDU,
                            () -> new Dissection.Builder()
                                    .field(Diagnosis.CAUSE, row.name())
                                    .build(row.name() + " fails: " + row.detail(), row.clause())));
            print(rows);
            return count(rows, Row.Result.FAIL) == 0 ? Main.DONE : Main.FAILED;
        }
    }

    private void print(List<Row> rows) {
        for (Row row : rows) {
            out().line(out().verdict(row.result())
                    + Text.printable("  %-30s %-19s %s"
                            .formatted(row.name(), row.clause(), row.detail())
                            .stripTrailing()));
            if (verbose || row.result() == Row.Result.FAIL) {
                row.apdus().forEach(apdu -> out().line("        " + apdu));
            }
        }
        long failed = count(rows, Row.Result.FAIL);
        out().line(count(rows, Row.Result.PASS) + " passed, " + failed + " failed, "
                + count(rows, Row.Result.NOT_APPLICABLE) + " not applicable");
        out().document(Json.object()
                .put("ok", failed == 0)
                .set(
                        "rows",
                        Json.array(
                                rows,
                                row -> Json.object()
                                        .put("name", row.name())
                                        .put("result", Text.label(row.result()))
                                        .put("clause", row.clause())
                                        .put("detail", row.detail())
                                        .set("apdus", Json.array(row.apdus(), TextNode::new)))));
    }

    private static long count(List<Row> rows, Row.Result result) {
        return rows.stream().filter(row -> row.result() == result).count();
    }
}

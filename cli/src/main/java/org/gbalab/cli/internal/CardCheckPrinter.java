package org.gbalab.cli.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.List;
import org.gbalab.diagnosis.internal.check.CardCheck;
import org.gbalab.diagnosis.internal.check.MatchingSubscriber;
import org.gbalab.diagnosis.internal.check.NextSteps;
import org.gbalab.diagnosis.internal.check.Remedy;
import org.gbalab.diagnosis.internal.check.Row;
import org.gbalab.protocol.internal.Text;
import org.gbalab.store.internal.Json;

/** Prints what {@code card check} found, and what to do next. */
record CardCheckPrinter(Output out, boolean verbose) {
    /** Returns the exit code. */
    int print(CardCheck.Report report) {
        report.rows().forEach(this::print);
        long failed = count(report, Row.Result.FAIL);
        out.line(count(report, Row.Result.PASS) + " passed, " + failed + " failed, "
                + count(report, Row.Result.NOT_APPLICABLE) + " not applicable");
        printFlows(report.next().flows());
        report.next().subscriber().ifPresent(this::print);
        printRemedies(report.next().remedies());

        ObjectNode json =
                Json.object().put("ok", failed == 0 && report.missing().isEmpty());
        if (!report.missing().isEmpty()) {
            String error = "not every row could run: " + String.join("; and ", report.missing());
            Output.error(error);
            json.put("error", error);
        }
        json.set("rows", Json.array(report.rows(), CardCheckPrinter::json));
        out.document(json.set("next", json(report.next())));
        return failed > 0 ? Main.FAILED : report.missing().isEmpty() ? Main.DONE : Main.BAD_INPUT;
    }

    private void print(Row row) {
        out.line(out.verdict(row.result())
                + Text.printable("  %-30s %-19s %s"
                        .formatted(row.name(), row.clause(), row.detail())
                        .stripTrailing()));
        if (verbose || row.result() == Row.Result.FAIL) {
            row.apdus().forEach(apdu -> out.line("        " + apdu));
        }
    }

    private void printFlows(List<NextSteps.Flow> flows) {
        out.line("");
        out.line("Flows that this card can run, with a subscriber that matches it:");
        out.table(flows.stream()
                .map(flow -> List.of(flow.canRun() ? "  yes" : "  no", flow.command(), flow.remark()))
                .toList());
    }

    private void print(MatchingSubscriber subscriber) {
        out.line("");
        out.line(subscriber
                .differences()
                .map(options -> options.isEmpty()
                        ? "The lab's subscriber matches this card. In another lab, add it so, with the card's K and OPc:"
                        : "The lab's subscriber differs from this card in " + String.join(", ", options)
                                + ". Remove it, and add it so, with the card's K and OPc:")
                .orElse("Add the subscriber that matches this card, with the card's K and OPc:"));
        out.line("  " + subscriber.command());
    }

    private void printRemedies(List<Remedy> remedies) {
        if (remedies.isEmpty()) {
            return;
        }
        out.line("");
        out.line("These changes need the card's ADM key, which the lab never sends.");
        // Not as a line to paste: a placeholder would cost one of the key's few tries.
        out.line("In pySim-shell, give that key to verify_adm, and then:");
        for (Remedy remedy : remedies) {
            out.line("  # " + Text.printable(remedy.purpose()));
            remedy.commands().forEach(command -> out.line("  " + command));
        }
    }

    static ObjectNode json(Row row) {
        return Json.object()
                .put("name", row.name())
                .put("result", Text.label(row.result()))
                .put("clause", row.clause())
                .put("detail", row.detail())
                .set("apdus", Json.array(row.apdus(), TextNode::new));
    }

    static JsonNode json(NextSteps next) {
        ObjectNode json = Json.object();
        json.set(
                "flows",
                Json.array(
                        next.flows(),
                        flow -> Json.object()
                                .put("command", flow.command())
                                .put("canRun", flow.canRun())
                                .put("remark", flow.remark())));
        json.put(
                "subscriberAdd",
                next.subscriber().map(MatchingSubscriber::command).orElse(null));
        return json.set(
                "remedies",
                Json.array(
                        next.remedies(),
                        remedy -> Json.object()
                                .put("purpose", remedy.purpose())
                                .set("commands", Json.array(remedy.commands(), TextNode::new))));
    }

    private static long count(CardCheck.Report report, Row.Result result) {
        return report.rows().stream().filter(row -> row.result() == result).count();
    }
}

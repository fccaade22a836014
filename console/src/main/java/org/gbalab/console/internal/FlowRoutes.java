package org.gbalab.console.internal;

import static org.gbalab.protocol.internal.subscriber.Attributes.IMPI;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.lab.internal.Nodes;
import org.gbalab.net.internal.admin.JsonRoutes;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.http.HttpRequest;
import org.gbalab.protocol.internal.http.HttpResponse;
import org.gbalab.protocol.internal.subscriber.SubscriberData;
import org.gbalab.store.internal.Json;
import org.gbalab.trace.internal.TraceEvent;
import org.gbalab.trace.internal.view.EventJson;
import org.gbalab.trace.internal.view.RecentEvents;
import org.gbalab.ue.Outcome;

/** The live flow: reading it through a filter, saving it, and running a flow. No answer holds a key. */
record FlowRoutes(LabRuntime lab, FlowLog log) {
    private static final int EVENTS = 600;

    void addTo(JsonRoutes routes) {
        routes.on("GET /api/trace", this::trace)
                .on("POST /api/flows", call -> run(JsonRoutes.Call.strings(call.body())));
    }

    HttpResponse report(HttpRequest request) {
        return HttpResponse.of(200, "text/html; charset=utf-8", SavedFlow.report(filtered(request)))
                .with("Content-Disposition", "attachment; filename=gbalab.html");
    }

    HttpResponse capture(HttpRequest request) {
        return HttpResponse.of(200, "application/x-pcapng", SavedFlow.capture(filtered(request)))
                .with("Content-Disposition", "attachment; filename=gbalab.pcapng");
    }

    private List<TraceEvent> filtered(HttpRequest request) {
        return log.view(filter(new JsonRoutes.Call(request, ""))).events();
    }

    /** The whole window whenever there is news, since the card's file work is folded across it. */
    private JsonNode trace(JsonRoutes.Call call) {
        long latest = log.latest();
        FlowLog.View all = latest == call.number("seen") ? new FlowLog.View(latest, List.of()) : log.view(filter(call));
        FlowLog.View shown = all.last(EVENTS);
        ObjectNode json = EventJson.write(new RecentEvents.Slice(shown.latest(), shown.events()), false);
        for (int i = 0; i < shown.entries().size(); i++) {
            FlowLog.Entry entry = shown.entries().get(i);
            ((ObjectNode) json.path("events").path(i))
                    .put("id", entry.id())
                    .put("subscriber", entry.owner())
                    .put("failed", Exchange.failed(entry.event()));
        }
        return json.put("earlier", all.entries().size() - shown.entries().size());
    }

    private FlowLog.Filter filter(JsonRoutes.Call call) {
        Fields failures =
                new Fields(Map.of("failures", call.parameter("failures").orElse("false")));
        return new FlowLog.Filter(
                call.number("since"),
                call.parameter("until").isPresent() ? call.number("until") : Long.MAX_VALUE,
                owner(call.parameter("subscriber").orElse("").strip()),
                call.parameter("interface")
                        .map(name -> BadInputException.within(
                                "interface", () -> Nodes.vocabulary().point(name))),
                failures.flag("failures").orElse(false));
    }

    /** The IMSI of one of the lab's subscribers, whose IMPI need not contain it, or else any part of an IMPI. */
    private Predicate<String> owner(String text) {
        Optional<List<String>> impis = known(text).map(SubscriberPage::impisOf);
        return impis.isPresent()
                ? impis.get()::contains
                : impi -> Text.lower(impi).contains(Text.lower(text));
    }

    /** The flow must still show while the AuC is down, or is someone else's. */
    private Optional<SubscriberData> known(String imsi) {
        try {
            return imsi.matches("[0-9]{6,15}")
                    ? Optional.of(lab.administer(administration -> administration.show(new Imsi(imsi), false)))
                    : Optional.empty();
        } catch (LabException | BadInputException e) {
            return Optional.empty();
        }
    }

    private JsonNode run(Fields request) {
        Flow flow = request.required("flow", text -> Text.choice(Flow.class, text));
        Imsi imsi = request.required("imsi", Imsi::new);
        Impi impi = known(imsi.digits())
                .map(subscriber -> subscriber.get(IMPI))
                .orElseGet(() -> imsi.impi(lab.context().settings().plmn().mncLengthOf(imsi)));
        Outcome<String> outcome = log.runAs(
                impi, () -> lab.withUe(imsi, ue -> flow.run(ue, lab.context().settings())));
        return outcome instanceof Outcome.Failed<String> failed
                ? Json.object().put("ok", false).put("message", failed.message())
                : Json.object().put("ok", true).put("message", outcome.orElseThrow());
    }
}

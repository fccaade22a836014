package org.gbalab.lab.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.gbalab.bsf.internal.Bsf;
import org.gbalab.ims.internal.Registrar;
import org.gbalab.nafkc.internal.naf.Naf;
import org.gbalab.nafkc.internal.xcap.AccountStore;
import org.gbalab.net.internal.admin.JsonRoutes;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.http.HttpResponse;
import org.gbalab.store.internal.Json;
import org.gbalab.trace.internal.view.EventJson;

/** What every process shows of itself. No answer holds a key. */
public record MonitorRoutes(LabRuntime lab) {
    /** How many sessions are listed. */
    public static final int PAGE = 50;

    public JsonRoutes addTo(JsonRoutes routes) {
        return routes.on(
                        "GET /findings",
                        call -> Json.array(lab.diagnosis().findings(), finding -> Json.object(finding.write())))
                .on("GET /trace", call -> trace(call.number("after")))
                .on("GET /sessions", call -> sessions())
                .on(
                        "POST /naf/reset-call-settings",
                        call -> resetCallSettings(call.body().path("owners")))
                .on("POST /key-center/deny", call -> {
                    lab.network().denyAtKeyCenter(JsonRoutes.Call.strings(call.body()));
                    return Json.object();
                });
    }

    /** It needs no token. */
    public HttpResponse health() {
        boolean ok = lab.network()
                .node(AdministeredAuc.class)
                .map(AdministeredAuc::reachesItsStore)
                .orElse(true);
        ObjectNode health = Json.object().put("ok", ok).set("nodes", nodes());
        if (!ok) {
            health.put("error", "the AuC's database does not answer");
        }
        List<String> refusals = lab.network().refusals();
        if (!refusals.isEmpty()) {
            health.set("refusals", Json.array(refusals, TextNode::new));
        }
        lab.context()
                .runtime()
                .member()
                .ifPresent(self -> health.set("members", Json.array(self.members(), TextNode::new)));
        return HttpResponse.of(ok ? 200 : 503, "application/json", Octets.utf8(health + "\n"));
    }

    private JsonNode resetCallSettings(JsonNode owners) {
        if (!owners.isArray() || !owners.valueStream().allMatch(JsonNode::isTextual)) {
            throw new BadInputException("owners must be an array of IMPIs");
        }
        boolean hasStore = AccountStore.forget(lab.folder().path(), Json.list(owners, JsonNode::asText));
        // A NAF in front of another server keeps nothing.
        return Json.object().put("done", hasStore || lab.network().runsHere(Naf.TYPE));
    }

    private JsonNode trace(long after) {
        // Findings enter the trace once they are examined.
        lab.diagnosis().findings();
        return EventJson.write(lab.recentEvents().after(after), false)
                .put("process", lab.id())
                .put("knowsKeys", lab.knowsKeys())
                .set("nodes", nodes());
    }

    /** The count and the first of the sessions that this process's BSF holds, and the first of its registrar's contacts. */
    public ObjectNode sessions() {
        Supplier<Stream<Bsf.LiveSession>> live = () -> lab.network().node(Bsf.class).stream()
                .flatMap(bsf -> bsf.sessions(lab.context().runtime().clock().instant()));
        List<Registrar.Contact> contacts = lab.network().node(Registrar.class).stream()
                .flatMap(registrar ->
                        registrar.contacts(lab.context().runtime().clock().instant()))
                .limit(PAGE)
                .toList();
        return Json.object()
                .put("process", lab.id())
                .put("count", live.get().count())
                .<ObjectNode>set(
                        "registrations",
                        Json.array(
                                contacts,
                                contact -> Json.object()
                                        .put("impi", contact.impi().text())
                                        .put("impu", contact.impu())
                                        .put("contact", contact.uri())
                                        .put(
                                                "expires",
                                                contact.expires()
                                                        .truncatedTo(ChronoUnit.SECONDS)
                                                        .toString())))
                .set(
                        "sessions",
                        Json.array(
                                live.get().limit(PAGE).toList(),
                                session -> Json.object()
                                        .put("impi", session.impi().text())
                                        .put("btid", session.btid().text())
                                        .put("gba", session.mode().toString())
                                        .put("expires", session.expires().toString())));
    }

    private JsonNode nodes() {
        return Json.array(
                Nodes.network().stream().filter(lab.network()::runsHere).toList(),
                node -> new TextNode(node.toString()));
    }
}

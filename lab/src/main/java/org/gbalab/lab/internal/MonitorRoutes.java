package org.gbalab.lab.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.gbalab.bsf.internal.Bsf;
import org.gbalab.ims.internal.Registrar;
import org.gbalab.nafkc.internal.naf.Naf;
import org.gbalab.nafkc.internal.xcap.AccountStore;
import org.gbalab.net.internal.admin.JsonRoutes;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.internal.http.HttpResponse;
import org.gbalab.protocol.internal.xcap.XmlSource;
import org.gbalab.store.internal.Json;
import org.gbalab.trace.internal.view.EventJson;

/** What every process shows of itself. No answer holds a key. */
public final class MonitorRoutes {
    /** How many sessions are listed. */
    public static final int PAGE = 50;

    private final LabRuntime lab;

    /** Counting needs each message decoded, so it starts only when someone watches. */
    private final Supplier<MessageCounts> counts;

    public MonitorRoutes(LabRuntime lab) {
        this.lab = lab;
        counts = new Lazy<>(() -> MessageCounts.of(lab.context().runtime().trace()));
    }

    public JsonRoutes addTo(JsonRoutes routes) {
        return routes.on(
                        "GET /findings",
                        call -> Json.array(lab.diagnosis().findings(), finding -> Json.object(finding.write())))
                .on("GET /trace", call -> trace(call.number("after")))
                .on("GET /sessions", call -> sessions())
                .on("GET /cpu", call -> cpu())
                .on("POST /subscriber-state", call -> subscriberState(call.body()))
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
        List<String> faults = new ArrayList<>();
        if (!lab.network()
                .node(AdministeredAuc.class)
                .map(AdministeredAuc::reachesItsStore)
                .orElse(true)) {
            faults.add("the AuC's database does not answer");
        }
        if (!lab.network().node(Bsf.class).map(Bsf::reachesItsStore).orElse(true)) {
            faults.add("the BSF's database does not answer");
        }
        boolean ok = faults.isEmpty();
        ObjectNode health = Json.object().put("ok", ok).set("nodes", nodes());
        if (!ok) {
            health.put("error", String.join("; ", faults));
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

    /** The processor time that this process has used. */
    public ObjectNode cpu() {
        ObjectNode answer = Json.object().put("process", lab.id()).set("nodes", nodes());
        ProcessHandle.current()
                .info()
                .totalCpuDuration()
                .ifPresent(used -> answer.put("micros", used.toNanos() / 1000));
        return answer;
    }

    private JsonNode resetCallSettings(JsonNode owners) {
        boolean hasStore = AccountStore.forget(lab.folder().path(), texts(owners, "owners must be an array of IMPIs"));
        // A NAF in front of another server keeps nothing.
        return Json.object().put("done", hasStore || lab.network().runsHere(Naf.TYPE));
    }

    private static List<String> texts(JsonNode array, String otherwise) {
        if (!array.isArray() || !array.valueStream().allMatch(JsonNode::isTextual)) {
            throw new BadInputException(otherwise);
        }
        return Json.list(array, JsonNode::asText);
    }

    /** The sessions and contacts of the subscriber with these {@code impis} and {@code impus}, and the call settings if the NAF keeps them here. */
    public ObjectNode subscriberState(JsonNode names) {
        List<Impi> impis = texts(names.path("impis"), "impis must be an array of IMPIs").stream()
                .map(Impi::new)
                .toList();
        List<String> impus = texts(names.path("impus"), "impus must be an array of public identities");
        if (impis.isEmpty()) {
            throw new BadInputException("impis must hold at least one IMPI");
        }
        ObjectNode state = sessions(impis);
        if (lab.network().runsHere(Naf.TYPE)
                && lab.context().settings().texts("naf.upstream").isEmpty()) {
            state.put(
                    "callSettings",
                    StoredCallSettings.of(lab, impis.get(0), impus)
                            .map(XmlSource::text)
                            .orElse(""));
        }
        return state;
    }

    private JsonNode trace(long after) {
        // Findings enter the trace once they are examined.
        lab.diagnosis().findings();
        return EventJson.write(lab.recentEvents().after(after), false)
                .put("process", lab.id())
                .put("knowsKeys", lab.knowsKeys())
                .<ObjectNode>set("counts", counts.get().write())
                .<ObjectNode>set("refusals", Json.array(lab.network().refusals(), TextNode::new))
                .set("nodes", nodes());
    }

    /** The count and the first of the sessions that this process's BSF holds, and the first of its registrar's contacts. */
    public ObjectNode sessions() {
        return sessions(List.of());
    }

    /** Of these subscribers or, if none is named, of all. */
    private ObjectNode sessions(List<Impi> impis) {
        Bsf.Census census = census(impis);
        List<Registrar.Contact> contacts = lab.network().node(Registrar.class).stream()
                .flatMap(registrar ->
                        registrar.contacts(lab.context().runtime().clock().instant()))
                .filter(contact -> impis.isEmpty() || impis.contains(contact.impi()))
                .limit(PAGE)
                .toList();
        return Json.object()
                .put("process", lab.id())
                .put("count", census.count())
                .put("stored", census.stored())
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
                                census.some(),
                                session -> Json.object()
                                        .put("impi", session.impi().text())
                                        .put("btid", session.btid().text())
                                        .put("gba", session.mode().toString())
                                        .put("expires", session.expires().toString())));
    }

    /** A BSF whose database is away can use no session, and {@link #health} says why. */
    private Bsf.Census census(List<Impi> impis) {
        return lab.network()
                .node(Bsf.class)
                .filter(Bsf::reachesItsStore)
                .map(bsf -> bsf.census(impis, PAGE))
                .orElse(new Bsf.Census(0, List.of(), false));
    }

    private JsonNode nodes() {
        return Json.array(
                Nodes.network().stream().filter(lab.network()::runsHere).toList(),
                node -> new TextNode(node.toString()));
    }
}

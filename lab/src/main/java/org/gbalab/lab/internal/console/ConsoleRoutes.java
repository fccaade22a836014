package org.gbalab.lab.internal.console;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.stream.Stream;
import org.gbalab.bsf.internal.Bsf;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.lab.internal.NodeName;
import org.gbalab.lab.internal.admin.JsonRoutes;
import org.gbalab.lab.internal.view.EventJson;
import org.gbalab.lab.internal.view.RecentEvents;
import org.gbalab.protocol.gba.ApplicationPair;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.Text;
import org.gbalab.store.internal.Json;
import org.gbalab.ue.NafRequest;
import org.gbalab.ue.Outcome;

/** What the console's page asks for. No answer holds a key. */
record ConsoleRoutes(LabRuntime lab, RecentEvents recent) {
    private static final int PAGE = 50;
    private static final int EVENTS = 600;

    private enum Flow {
        BOOTSTRAP,
        WHOAMI,
        LOCAL_KEY
    }

    JsonRoutes addTo(JsonRoutes routes) {
        return routes.on("GET /api/state", this::state)
                .on("GET /api/trace", this::trace)
                .on("POST /api/flows", call -> run(JsonRoutes.Call.strings(call.body())));
    }

    static ObjectNode health(LabRuntime lab) {
        ObjectNode nodes = Json.object();
        NodeName.network()
                .forEach(node -> nodes.put(node.toString(), lab.network().isUp(node)));
        return nodes;
    }

    static Stream<Bsf.LiveSession> sessions(LabRuntime lab) {
        return lab.network().node(Bsf.class).stream()
                .flatMap(bsf -> bsf.sessions(lab.context().runtime().clock().instant()));
    }

    private JsonNode state(JsonRoutes.Call call) {
        String after = call.parameter("after").orElse("").replaceAll("[^0-9]", "");
        ObjectNode state = Json.object()
                .put("pageSize", PAGE)
                .put("sessionCount", sessions(lab).count());
        state.set("nodes", health(lab));
        state.set(
                "subscribers",
                Json.array(
                        lab.administer(administration -> administration.list(after, PAGE, false)),
                        subscriber -> Json.object(subscriber.toMap())));
        return state.set(
                "sessions",
                Json.array(
                        sessions(lab).limit(PAGE).toList(),
                        session -> Json.object()
                                .put("impi", session.impi().text())
                                .put("btid", session.btid().text())
                                .put("gba", session.mode().toString())
                                .put("expires", session.expires().toString())));
    }

    /** The whole window whenever there is news, since the card's file work is folded across it. */
    private JsonNode trace(JsonRoutes.Call call) {
        long latest = recent.after(Long.MAX_VALUE).latest();
        return EventJson.write(
                latest == call.number("seen")
                        ? new RecentEvents.Slice(latest, List.of())
                        : recent.after(latest - EVENTS),
                false);
    }

    private JsonNode run(Fields request) {
        Flow flow = request.required("flow", text -> Text.choice(Flow.class, text));
        String whoami = "http://" + lab.context().settings().texts("naf.names").get(0) + "/whoami";
        Outcome<String> outcome = lab.withUe(request.required("imsi", Imsi::new), ue -> switch (flow) {
            case BOOTSTRAP ->
                ue.bootstrap().flatMap(run -> new Outcome.Done<>("Bootstrapped with " + run.mode() + "."));
            case WHOAMI ->
                ue.fetch(NafRequest.get(whoami))
                        .flatMap(response -> response.status() < 400
                                ? new Outcome.Done<>("The NAF answers " + response.status() + ".")
                                : new Outcome.Failed<String>(
                                        Outcome.Reason.NETWORK_REFUSED, "the NAF answers " + response.status()));
            case LOCAL_KEY ->
                ue.establishLocalKey(ApplicationPair.PLATFORM)
                        .flatMap(key -> new Outcome.Done<>(
                                key.reused()
                                        ? "Card and terminal still share their Ks_local."
                                        : "Ks_local is confirmed."));
        });
        return outcome instanceof Outcome.Failed<String> failed
                ? Json.object().put("ok", false).put("message", failed.message())
                : Json.object().put("ok", true).put("message", outcome.orElseThrow());
    }
}

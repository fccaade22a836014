package org.gbalab.console.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gbalab.auc.internal.Auc;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.lab.internal.MonitorRoutes;
import org.gbalab.lab.internal.Nodes;
import org.gbalab.lab.internal.monitor.Monitors;
import org.gbalab.net.internal.admin.JsonRoutes;
import org.gbalab.net.internal.node.NodeType;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.internal.subscriber.SubscriberData;
import org.gbalab.store.internal.Json;
import org.gbalab.trace.internal.Party;

/** The state of the lab as a whole. No answer holds a key. */
record ConsoleRoutes(LabRuntime lab, LabTrace trace) {
    private static final int PAGE = MonitorRoutes.PAGE;

    void addTo(JsonRoutes routes) {
        routes.on("GET /api/state", this::state).on("GET /api/network", call -> network());
    }

    static ObjectNode health(LabRuntime lab) {
        ObjectNode nodes = Json.object();
        Nodes.network().forEach(node -> nodes.put(node.toString(), lab.network().isUp(node)));
        return nodes;
    }

    static long count(List<JsonNode> sessions) {
        return sessions.stream()
                .mapToLong(ofOne -> ofOne.path("count").asLong())
                .sum();
    }

    private JsonNode state(JsonRoutes.Call call) {
        List<JsonNode> sessions = new Monitors(lab).sessions();
        ObjectNode state = Json.object().put("pageSize", PAGE).put("sessionCount", count(sessions));
        state.set("nodes", health(lab));
        state.set(
                "subscribers",
                Json.array(
                        subscribers(call.parameter("after").orElse("").replaceAll("[^0-9]", "")),
                        subscriber -> Json.object(subscriber.toText())));
        for (String list : List.of("sessions", "registrations")) {
            state.set(
                    list,
                    Json.array(
                            sessions.stream()
                                    .flatMap(ofOne -> ofOne.path(list).valueStream())
                                    .limit(PAGE)
                                    .toList(),
                            Function.identity()));
        }
        return state;
    }

    /** With the AuC down, the page still has to say so. */
    private List<SubscriberData> subscribers(String after) {
        try {
            return lab.administer(administration -> administration.list(after, PAGE, false));
        } catch (LabException e) {
            if (lab.network().isUp(Auc.TYPE)) {
                throw e;
            }
            return List.of();
        }
    }

    private JsonNode network() {
        ObjectNode network = Json.object();
        network.set("parties", Json.array(Nodes.vocabulary().parties(), this::party));
        network.set("interfaces", Json.array(Nodes.vocabulary().points(), point -> new TextNode(point.toString())));
        network.set(
                "links",
                Json.array(
                        trace.traffic().links(),
                        link -> Json.object()
                                .put("interface", link.point())
                                .put("client", link.client())
                                .put("server", link.server())
                                .put("requests", link.requests())
                                .put("answers", link.answers())
                                .put("failures", link.failures())));
        return network.set(
                "refusals",
                Json.array(
                        Stream.concat(lab.network().refusals().stream(), trace.others().refusals().stream())
                                .distinct()
                                .toList(),
                        TextNode::new));
    }

    private JsonNode party(Party party) {
        return Json.object()
                .put("name", party.label())
                .put("title", party.toString())
                .put(
                        "state",
                        Nodes.network().stream()
                                .filter(node -> node.is(party))
                                .findFirst()
                                .map(this::stateOf)
                                .orElse("outside"));
    }

    /** A node that has crashed is still listed. */
    private String stateOf(NodeType node) {
        if (lab.network().isUp(node)) {
            return "up";
        }
        return lab.network().listedAddresses(node).isEmpty() ? "stopped" : "down";
    }
}

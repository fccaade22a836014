package org.gbalab.subscribers.internal;

import static org.gbalab.protocol.internal.subscriber.Attributes.IMSI;
import static org.gbalab.protocol.internal.subscriber.Attributes.SQN;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.gbalab.net.internal.admin.JsonRoutes;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.subscriber.SubscriberData;
import org.gbalab.store.internal.Json;

/** The admin interface's routes for subscribers. */
public final class SubscriberRoutes implements AutoCloseable {
    /** A command that is killed leaves its intake open, so the oldest gives way. */
    private static final int MAX_INTAKES = 64;

    private final Administration administration;
    private final Map<String, Intake> intakes = Collections.synchronizedMap(new LinkedHashMap<>());

    public SubscriberRoutes(Administration administration, JsonRoutes routes) {
        this.administration = administration;
        routes.on("POST /subscribers", call -> json(administration.add(JsonRoutes.Call.strings(call.body()))))
                .on("GET /subscribers", call -> Json.array(select(call), subscriber -> json(subscriber, call)))
                .on("GET /subscribers/*", call -> json(administration.show(new Imsi(call.id()), withKeys(call)), call))
                .on(
                        "PUT /subscribers/*/sqn",
                        call -> json(administration.setSqn(
                                new Imsi(call.id()),
                                JsonRoutes.Call.strings(call.body()).required(SQN.name(), SQN::parse))))
                .on(
                        "PUT /subscribers/*",
                        call -> json(administration.change(new Imsi(call.id()), JsonRoutes.Call.strings(call.body()))))
                .on("DELETE /subscribers/*", call -> json(administration.remove(new Imsi(call.id()))))
                .on(
                        "GET /operator-keys",
                        call -> Json.array(administration.operatorKeys(), op -> new TextNode(op.toHex())))
                .on("POST /intakes", call -> Json.object().put("id", open(JsonRoutes.Call.strings(call.body()))))
                .on("POST /intakes/*/rows", call -> {
                    intake(call).stage(Json.list(call.body(), row -> IntakeRow.parse(JsonRoutes.Call.strings(row))));
                    return Json.object();
                })
                .on("POST /intakes/*/commit", call -> intake(call).commit().toJson())
                .on("DELETE /intakes/*", call -> {
                    drop(call.id());
                    return Json.object();
                });
    }

    private List<SubscriberData> select(JsonRoutes.Call call) {
        Optional<Impi> impi = call.parameter("impi").map(Impi::new);
        if (impi.isPresent()) {
            return administration
                    .find(impi.get())
                    .map(found -> administration.show(found.get(IMSI), withKeys(call)))
                    .stream()
                    .toList();
        }
        return administration.list(
                call.parameter("after").orElse(""),
                call.parameter("limit")
                        .map(text -> Text.integer(text, 1, Administration.MAX_PAGE))
                        .orElse(Administration.MAX_PAGE),
                withKeys(call));
    }

    private synchronized String open(Fields options) {
        if (intakes.size() >= MAX_INTAKES) {
            drop(List.copyOf(intakes.keySet()).get(0));
        }
        String id = UUID.randomUUID().toString();
        intakes.put(id, administration.intake(options));
        return id;
    }

    private Intake intake(JsonRoutes.Call call) {
        return Optional.ofNullable(intakes.get(call.id()))
                .orElseThrow(() -> new LabException("the lab no longer has this intake; start again"));
    }

    private void drop(String id) {
        Optional.ofNullable(intakes.remove(id)).ifPresent(Intake::close);
    }

    private static boolean withKeys(JsonRoutes.Call call) {
        return call.parameter("keys").equals(Optional.of("true"));
    }

    private static JsonNode json(SubscriberData subscriber) {
        return Json.object(subscriber.toText());
    }

    private static JsonNode json(SubscriberData subscriber, JsonRoutes.Call call) {
        return withKeys(call) ? Json.object(subscriber.toTextWithSecrets()) : json(subscriber);
    }

    @Override
    public void close() {
        List.copyOf(intakes.keySet()).forEach(this::drop);
    }
}

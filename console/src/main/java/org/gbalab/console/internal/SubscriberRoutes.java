package org.gbalab.console.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.function.Function;
import org.gbalab.lab.internal.CallSettingsReset;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.net.internal.admin.JsonRoutes;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.subscriber.Attribute;
import org.gbalab.protocol.internal.subscriber.Attributes;
import org.gbalab.protocol.internal.subscriber.SubscriberData;
import org.gbalab.store.internal.Json;
import org.gbalab.subscribers.internal.Administration;
import org.gbalab.uicc.internal.CardProfile;

/** Finds, adds, changes and removes subscribers. Keys go in, and none comes out. */
record SubscriberRoutes(LabRuntime lab) {
    void addTo(JsonRoutes routes) {
        routes.on("GET /api/subscribers", this::search)
                .on("POST /api/subscribers", call -> answer(administration -> administration.add(fields(call))))
                .on("GET /api/subscribers/*", call -> new SubscriberPage(lab, show(call)).write())
                .on(
                        "PUT /api/subscribers/*",
                        call -> answer(administration -> administration.change(imsi(call), fields(call))))
                .on("DELETE /api/subscribers/*", call -> answer(administration -> administration.remove(imsi(call))))
                .on("DELETE /api/subscribers/*/call-settings", call -> resetCallSettings(show(call)))
                .on("POST /api/imports", call -> new Upload(lab, fields(call)).run());
    }

    /** What the page builds its forms from, so that a new attribute needs nothing here. */
    static JsonNode formData() {
        return Json.object()
                .put("maxUpload", Upload.MAX_BYTES)
                .<ObjectNode>set("profiles", Json.array(CardProfile.BUILT_IN, TextNode::new))
                .set(
                        "attributes",
                        Json.array(
                                Attributes.all().stream()
                                        .filter(attribute -> attribute.option().isPresent())
                                        .toList(),
                                SubscriberRoutes::describe));
    }

    private static JsonNode describe(Attribute<?> attribute) {
        Attribute.Option option = attribute.option().orElseThrow();
        return Json.object()
                .put("name", attribute.name())
                .put("help", option.help())
                .put("required", option.required())
                .put("secret", attribute.isSecret())
                .put("ofCard", attribute.role() == Attribute.Role.CARD);
    }

    private JsonNode search(JsonRoutes.Call call) {
        String after = call.parameter("after").orElse("");
        if (!after.matches("[0-9]{0,15}")) {
            throw new BadInputException("after must be an IMSI");
        }
        String text = call.parameter("search").orElse("").strip();
        SubscriberSearch search = lab.administer(administration -> SubscriberSearch.run(administration, text, after));
        ObjectNode json = Json.object()
                .set("subscribers", Json.array(search.found(), subscriber -> Json.object(subscriber.toText())));
        search.next().ifPresent(next -> json.put("next", next));
        return json;
    }

    private JsonNode resetCallSettings(SubscriberData subscriber) {
        if (!new CallSettingsReset(lab.folder(), lab.context().settings()).run(CallSettingsReset.namesOf(subscriber))) {
            throw new LabException("no NAF answers, so the call settings stay as they are");
        }
        return Json.object().put("ok", true);
    }

    private JsonNode answer(Function<Administration, SubscriberData> work) {
        return Json.object(lab.administer(work).toText());
    }

    private SubscriberData show(JsonRoutes.Call call) {
        return lab.administer(administration -> administration.show(imsi(call), false));
    }

    private static Imsi imsi(JsonRoutes.Call call) {
        return new Imsi(call.id());
    }

    private static Fields fields(JsonRoutes.Call call) {
        return JsonRoutes.Call.strings(call.body());
    }
}

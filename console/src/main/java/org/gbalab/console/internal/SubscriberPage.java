package org.gbalab.console.internal;

import static org.gbalab.protocol.internal.subscriber.Attributes.GBA;
import static org.gbalab.protocol.internal.subscriber.Attributes.IMPI;
import static org.gbalab.protocol.internal.subscriber.Attributes.IMPUS;
import static org.gbalab.protocol.internal.subscriber.Attributes.IMSI;
import static org.gbalab.protocol.internal.subscriber.Attributes.MNC_LENGTH;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.List;
import java.util.Optional;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.lab.internal.monitor.Monitors;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.files.Application;
import org.gbalab.protocol.internal.subscriber.SubscriberData;
import org.gbalab.protocol.internal.xcap.XmlSource;
import org.gbalab.store.internal.Json;
import org.gbalab.ue.internal.ut.CallSetting;
import org.gbalab.ue.internal.ut.CallSettings;

/** All that the lab knows of one subscriber, but the keys. */
record SubscriberPage(LabRuntime lab, SubscriberData subscriber) {
    /** That of the ISIM, and the one that an ME derives for the USIM. */
    static List<String> impisOf(SubscriberData subscriber) {
        return List.of(
                subscriber.get(IMPI).text(),
                subscriber.get(IMSI).impi(subscriber.get(MNC_LENGTH)).text());
    }

    JsonNode write() {
        ObjectNode page = Json.object().set("subscriber", Json.object(subscriber.toText()));
        addStateAtNodes(page);
        Optional<CardView> card = CardView.of(lab, subscriber.get(IMSI));
        card.ifPresent(present -> page.set("card", present.write()));
        return page.set("flows", Json.array(List.of(Flow.values()), flow -> {
            ObjectNode json = Json.object().put("name", Text.label(flow)).put("title", flow.title());
            obstacle(flow, card).ifPresent(why -> json.put("obstacle", why));
            return json;
        }));
    }

    private void addStateAtNodes(ObjectNode page) {
        ObjectNode names = Json.object().set("impis", Json.array(impisOf(subscriber), TextNode::new));
        List<JsonNode> states =
                new Monitors(lab).subscriberState(names.set("impus", Json.array(subscriber.get(IMPUS), TextNode::new)));
        for (String list : List.of("sessions", "registrations")) {
            page.putArray(list)
                    .addAll(states.stream()
                            .flatMap(state -> state.path(list).valueStream())
                            .toList());
        }
        states.stream()
                .filter(state -> state.has("callSettings"))
                .findFirst()
                .ifPresent(state -> page.set(
                        "callSettings", callSettings(state.path("callSettings").asText())));
    }

    /** None if the phone has deleted the document. */
    private static JsonNode callSettings(String document) {
        if (document.isEmpty()) {
            return Json.object().arrayNode();
        }
        CallSettings settings = new CallSettings(XmlSource.parse(document));
        return Json.array(
                List.of(CallSetting.values()),
                setting -> Json.object()
                        .put("name", setting.toString())
                        .put("state", settings.state(setting).word())
                        .put("value", settings.state(setting).value()));
    }

    /** Why the console cannot run it. */
    private Optional<String> obstacle(Flow flow, Optional<CardView> card) {
        if (card.isEmpty()) {
            return Optional.of("the console's folder has no simulated card for this subscriber");
        }
        return lackOf(card.get(), flow)
                .or(() -> flow.nodes().stream()
                        .filter(node -> !lab.network().isUp(node))
                        .findFirst()
                        .map(node -> "the " + node.nameInSteps() + " is not running"));
    }

    private Optional<String> lackOf(CardView card, Flow flow) {
        if (card.needsPin()) {
            return Optional.of("the card asks for its PIN, which only the command line can give");
        }
        if (flow != Flow.LOCAL_KEY) {
            return Optional.empty();
        }
        if (subscriber.get(GBA) != GbaMode.U) {
            return Optional.of("the subscriber does not have GBA_U");
        }
        return card.offers(Application::hasLocalKeys)
                ? Optional.empty()
                : Optional.of("the card does not offer local keys");
    }
}

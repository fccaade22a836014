package org.gbalab.trace.internal.view;

import static org.gbalab.protocol.Octets.hex;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.Dissection;
import org.gbalab.protocol.internal.Text;
import org.gbalab.store.internal.Json;
import org.gbalab.trace.internal.Link;
import org.gbalab.trace.internal.Party;
import org.gbalab.trace.internal.TraceEvent;
import org.gbalab.trace.internal.Vocabulary;
import org.gbalab.trace.internal.dissect.DiameterDissector;

/** Events as JSON, for the diagram and the admin interface. */
public final class EventJson {
    /** The rest of a large body is of no use in a diagram. */
    private static final int MAX_BYTES = 16 * 1024;

    private EventJson() {}

    /** {@code brief} is an event's text in the short view, which folds the card's file work and omits routine Diameter. Events without it are left out there. {@code foldedInto} is the number of the event whose line there stands for this one. */
    public static ObjectNode write(RecentEvents.Slice slice, boolean showKeys) {
        Map<TraceEvent, Rung> rungs =
                ApduFolding.fold(slice.events()).stream().collect(Collectors.toMap(Rung::event, Function.identity()));
        ObjectNode json = Json.object().put("latest", slice.latest());
        json.set("lanes", Json.array(Ladder.partiesIn(slice.events()), party -> new TextNode(party.toString())));
        ArrayNode events = json.putArray("events");
        long number = slice.latest() - slice.events().size();
        Map<TraceEvent, Long> foldedInto = new HashMap<>();
        for (TraceEvent event : slice.events()) {
            ObjectNode written = write(event, showKeys).put("number", ++number);
            boolean routine = event.isHousekeeping()
                    && event.field(DiameterDissector.RESULT)
                            .filter(result -> !result.equals("2001"))
                            .isEmpty();
            Optional.ofNullable(rungs.get(event))
                    .filter(rung -> !routine)
                    .ifPresent(rung -> written.put("brief", rung.text()).put("bothWays", rung.bothWays()));
            for (TraceEvent member : rungs.getOrDefault(event, Rung.of(event)).folded()) {
                foldedInto.put(member, number);
            }
            Optional.ofNullable(foldedInto.get(event)).ifPresent(first -> written.put("foldedInto", first));
            events.add(written);
        }
        return json;
    }

    private static ObjectNode write(TraceEvent event, boolean showKeys) {
        Octets bytes = event.bytes(showKeys);
        return Json.object()
                .put("time", event.time().toString())
                .put("kind", Text.label(event.kind()))
                .put("from", event.from().toString())
                .put("to", event.to().toString())
                .put("point", event.point().toString())
                .put("summary", event.summary())
                .put("clause", event.clause())
                .put("length", bytes.length())
                .put(
                        "bytes",
                        bytes.slice(0, Math.min(MAX_BYTES, bytes.length())).toHex())
                .<ObjectNode>set(
                        "marks",
                        Json.array(event.marks().stream().sorted().toList(), mark -> new TextNode(Text.label(mark))))
                .set(
                        "fields",
                        Json.array(
                                event.fields(showKeys),
                                field -> Json.object()
                                        .put("name", field.name())
                                        .put("value", field.value())
                                        .put("depth", field.depth())
                                        .put("key", field.secrecy() != Dissection.Secrecy.PUBLIC)));
    }

    /** An event of another process. What was hidden stays so. */
    public static TraceEvent read(JsonNode json, Vocabulary names) {
        TraceEvent.Kind kind =
                Text.choice(TraceEvent.Kind.class, json.path("kind").asText());
        Party from = names.party(
                json.path(kind == TraceEvent.Kind.RESPONSE ? "to" : "from").asText());
        Party to = names.party(
                json.path(kind == TraceEvent.Kind.RESPONSE ? "from" : "to").asText());
        Dissection.Builder fields = new Dissection.Builder();
        json.path("fields")
                .forEach(field -> fields.add(new Dissection.Field(
                        field.path("name").asText(),
                        field.path("value").asText(),
                        field.path("key").asBoolean() ? Dissection.Secrecy.KEY : Dissection.Secrecy.PUBLIC,
                        field.path("depth").asInt())));
        json.path("marks").forEach(mark -> fields.mark(Text.choice(Dissection.Mark.class, mark.asText())));
        return new TraceEvent(
                Instant.parse(json.path("time").asText()),
                kind,
                new Link(from, to, names.point(json.path("point").asText())),
                hex(json.path("bytes").asText()),
                fields.build(json.path("summary").asText(), json.path("clause").asText()));
    }
}

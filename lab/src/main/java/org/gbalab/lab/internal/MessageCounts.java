package org.gbalab.lab.internal;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;
import org.gbalab.diagnosis.internal.Diagnosis;
import org.gbalab.protocol.internal.Text;
import org.gbalab.store.internal.Json;
import org.gbalab.trace.internal.Deviation;
import org.gbalab.trace.internal.Trace;
import org.gbalab.trace.internal.TraceEvent;
import org.gbalab.trace.internal.dissect.DiameterDissector;
import org.gbalab.trace.internal.dissect.HttpDissector;

/** Counts the events of one process as they happen, so that none is lost when the kept part of the trace overflows. */
public final class MessageCounts {
    /** What is counted. */
    public enum Kind {
        REQUEST,
        ANSWER,
        DIAGNOSIS,
        DEVIATION
    }

    /**
     * Every part comes from a fixed set, never from a peer's text.
     *
     * @param client like {@code server}, the label of a party
     * @param code an answer's status or result, a diagnosis's cause, or a deviation's kind; otherwise empty
     */
    public record Series(Kind kind, String point, String client, String server, String code) {}

    private final Map<Series, LongAdder> counts = new ConcurrentHashMap<>();

    /** From now on. */
    public static MessageCounts of(Trace trace) {
        MessageCounts counts = new MessageCounts();
        trace.listen(event -> keyOf(event)
                .ifPresent(key -> counts.counts
                        .computeIfAbsent(key, first -> new LongAdder())
                        .increment()));
        return counts;
    }

    private MessageCounts() {}

    private static Optional<Series> keyOf(TraceEvent event) {
        return switch (event.kind()) {
            case REQUEST -> Optional.of(key(Kind.REQUEST, event, ""));
            case RESPONSE -> Optional.of(key(Kind.ANSWER, event, codeOf(event)));
            case NOTE ->
                event.field(Diagnosis.CAUSE)
                        .map(cause -> key(Kind.DIAGNOSIS, event, cause))
                        .or(() -> event.field(Deviation.FIELD).map(kind -> key(Kind.DEVIATION, event, kind)));
            case HEADING -> Optional.empty();
        };
    }

    private static Series key(Kind kind, TraceEvent event, String code) {
        return new Series(
                kind,
                event.point().toString(),
                event.link().client().label(),
                event.link().server().label(),
                code);
    }

    /** An answer's HTTP or SIP status, or its Diameter result. Empty for any other. */
    public static String codeOf(TraceEvent answer) {
        return answer.field(HttpDissector.STATUS)
                .or(() -> answer.field(DiameterDissector.RESULT))
                .filter(code -> code.matches("[1-6][0-9]{2}|[1-5][0-9]{3}"))
                .orElse("");
    }

    public Map<Series, Long> snapshot() {
        return counts.entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, count -> count.getValue().sum()));
    }

    JsonNode write() {
        return Json.array(
                snapshot().entrySet(),
                count -> Json.object()
                        .put("kind", Text.label(count.getKey().kind()))
                        .put("point", count.getKey().point())
                        .put("client", count.getKey().client())
                        .put("server", count.getKey().server())
                        .put("code", count.getKey().code())
                        .put("count", count.getValue()));
    }

    /** Those of another process. */
    public static Map<Series, Long> read(JsonNode json) {
        return json.valueStream()
                .collect(Collectors.toMap(
                        count -> new Series(
                                Text.choice(Kind.class, count.path("kind").asText()),
                                count.path("point").asText(),
                                count.path("client").asText(),
                                count.path("server").asText(),
                                count.path("code").asText()),
                        count -> count.path("count").asLong()));
    }
}

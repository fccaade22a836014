package org.gbalab.console.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.gbalab.diagnosis.internal.Diagnosis;
import org.gbalab.lab.internal.MessageCounts;
import org.gbalab.protocol.Octets;
import org.gbalab.trace.internal.Link;
import org.gbalab.trace.internal.ReferencePoint;
import org.gbalab.trace.internal.TraceEvent;

/** A request with its answers, or else an event that stands alone. A filter keeps or drops it as a whole. */
record Exchange(List<TraceEvent> events) {
    private static final Set<ReferencePoint> DIAMETER = Set.of(ReferencePoint.ZH, ReferencePoint.ZN, ReferencePoint.CX);
    private static final int HOP_BY_HOP = 12;
    private static final int HEADER_END = 20;

    private record Awaited(Link link, String transaction) {}

    /** In the order of their first events. */
    static List<Exchange> in(List<TraceEvent> events) {
        List<Exchange> exchanges = new ArrayList<>();
        Map<Awaited, Exchange> open = new HashMap<>();
        for (TraceEvent event : events) {
            Awaited awaited = new Awaited(event.link(), transaction(event));
            Exchange exchange = event.kind() == TraceEvent.Kind.RESPONSE ? open.get(awaited) : null;
            if (exchange == null) {
                exchange = new Exchange(new ArrayList<>());
                exchanges.add(exchange);
            }
            exchange.events().add(event);
            if (event.kind() == TraceEvent.Kind.REQUEST) {
                open.put(awaited, exchange);
            }
        }
        return exchanges;
    }

    /** Diameter and SIP have many requests under way on one link. */
    private static String transaction(TraceEvent event) {
        if (!DIAMETER.contains(event.point())) {
            return event.field("Call-ID").orElse("") + " " + event.field("CSeq").orElse("");
        }
        Octets bytes = event.bytes(false);
        return bytes.length() < HEADER_END
                ? ""
                : bytes.slice(HOP_BY_HOP, HEADER_END).toHex();
    }

    TraceEvent first() {
        return events.get(0);
    }

    /** Whether it failed, or is a diagnosis or a deviation. */
    boolean needsAttention() {
        return events.stream().anyMatch(event -> failed(event) || event.isDeviation());
    }

    /** Whether it is a diagnosis, or an answer that refuses. */
    static boolean failed(TraceEvent event) {
        if (event.kind() == TraceEvent.Kind.NOTE) {
            return event.field(Diagnosis.CAUSE).isPresent();
        }
        if (event.is(TraceEvent.Kind.RESPONSE, ReferencePoint.APDU)) {
            return cardRefuses(event.bytes(false));
        }
        return event.kind() == TraceEvent.Kind.RESPONSE && isFailure(MessageCounts.codeOf(event));
    }

    /** Of a status or a Diameter result. A 401 is the challenge that every authentication starts with. */
    static boolean isFailure(String code) {
        return code.matches("[4-6][0-9]{2}|[3-5][0-9]{3}") && !code.equals("401");
    }

    /** A file that is not there is routine. What counts is a refused key, PIN or command (TS 102 221 10.2.1). */
    private static boolean cardRefuses(Octets answer) {
        return answer.length() >= 2 && answer.slice(answer.length() - 2).toHex().matches("98..|69..|63c.|6f..");
    }
}

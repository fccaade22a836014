package org.gbalab.features.internal.steps;

import io.cucumber.java.ParameterType;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import org.gbalab.actors.internal.trace.ReferencePoint;
import org.gbalab.actors.internal.trace.TraceEvent;
import org.gbalab.lab.internal.NodeName;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.internal.Text;

/** The words that steps take besides strings and numbers. */
public final class ParameterTypes {

    @ParameterType("GBA_U|GBA_ME")
    public GbaMode gba(String text) {
        return Text.choice(GbaMode.class, text.substring("GBA_".length()));
    }

    @ParameterType("AuC|BSF|NAF|Key Center|registrar")
    public NodeName node(String text) {
        return text.equals("registrar") ? NodeName.IMS : Text.choice(NodeName.class, text.replace(' ', '-'));
    }

    @ParameterType("APDU|Ub|Ua|Gm|Zh|Zn|Cx")
    public ReferencePoint point(String text) {
        return Text.choice(ReferencePoint.class, text);
    }

    @ParameterType("request|answer")
    public TraceEvent.Kind message(String text) {
        return text.equals("request") ? TraceEvent.Kind.REQUEST : TraceEvent.Kind.RESPONSE;
    }

    @ParameterType("dropped|replayed|corrupted|delayed by \\d{1,9} (?:millisecond|second)s?")
    public String mishap(String text) {
        return text;
    }

    @ParameterType("(\\d{1,6}) (second|minute|hour|day)s?")
    public Duration duration(String amount, String unit) {
        return durationOf(amount, unit);
    }

    static Duration durationOf(String amount, String unit) {
        return Duration.of(
                Long.parseLong(amount),
                unit.startsWith("milli")
                        ? ChronoUnit.MILLIS
                        : Text.choice(ChronoUnit.class, unit.replaceFirst("s?$", "s")));
    }
}

package org.gbalab.features.internal.steps;

import io.cucumber.java.ParameterType;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import org.gbalab.lab.internal.Nodes;
import org.gbalab.net.internal.node.NodeType;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.internal.Text;
import org.gbalab.trace.internal.ReferencePoint;
import org.gbalab.trace.internal.TraceEvent;

/** The words that steps take besides strings and numbers. */
public final class ParameterTypes {

    @ParameterType("GBA_U|GBA_ME")
    public GbaMode gba(String text) {
        return Text.choice(GbaMode.class, text.substring("GBA_".length()));
    }

    /** Capitals set a node's name off from the words of other steps, such as "the card". */
    @ParameterType("[A-Z]\\w*(?: [A-Z]\\w*)?|registrar")
    public NodeType node(String text) {
        return Nodes.calledInSteps(text);
    }

    @ParameterType("[A-Z]\\w+")
    public ReferencePoint point(String text) {
        return Nodes.vocabulary().point(text);
    }

    @ParameterType("request|answer")
    public TraceEvent.Kind message(String text) {
        return text.equals("request") ? TraceEvent.Kind.REQUEST : TraceEvent.Kind.RESPONSE;
    }

    @ParameterType("dropped|replayed|corrupted|delayed by \\d{1,9} (?:millisecond|second)s?")
    public String mishap(String text) {
        return text;
    }

    @ParameterType("(\\d{1,6}) (millisecond|second|minute|hour|day)s?")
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

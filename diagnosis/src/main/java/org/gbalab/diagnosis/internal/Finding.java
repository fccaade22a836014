package org.gbalab.diagnosis.internal;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.internal.Dissection;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.xml.XmlTime;

/**
 * One diagnosis.
 *
 * @param impi empty if the failure came before anyone was identified
 */
public record Finding(Instant time, Optional<Impi> impi, Cause cause, String sentence) {
    public static Finding read(Fields fields) {
        return new Finding(
                fields.required("time", XmlTime::parse),
                fields.optional("impi", Impi::new),
                fields.choice("cause", Cause.class).orElse(Cause.UNKNOWN),
                fields.required("message", Text::printable));
    }

    /** As a note in the trace. */
    public Dissection describe() {
        Dissection.Builder fields = new Dissection.Builder().field(Diagnosis.CAUSE, cause);
        impi.ifPresent(known -> fields.field("IMPI", known));
        return fields.build(toString(), "");
    }

    public Map<String, String> write() {
        Map<String, String> fields = new LinkedHashMap<>();
        fields.put("time", time.toString());
        impi.ifPresent(known -> fields.put("impi", known.text()));
        fields.put("cause", cause.toString());
        fields.put("message", sentence);
        return fields;
    }

    @Override
    public String toString() {
        return "Diagnosis (" + cause + "): " + sentence;
    }
}

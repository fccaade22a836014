package org.gbalab.protocol.internal.xml;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.internal.Text;

/** {@code xs:dateTime}. */
public final class XmlTime {
    private XmlTime() {}

    /** Whole seconds in UTC, ending in Z (TS 24.109 C.1). */
    static String format(Instant time) {
        return time.truncatedTo(ChronoUnit.SECONDS).toString();
    }

    /** Also reads fractions and offsets. A time without a zone is taken as UTC. */
    public static Instant parse(String text) {
        try {
            return Instant.from(
                    DateTimeFormatter.ISO_DATE_TIME.withZone(ZoneOffset.UTC).parse(text));
        } catch (DateTimeException e) {
            throw new BadInputException(Text.quote(text) + " is not a time such as 2030-01-01T00:00:00Z", e);
        }
    }
}

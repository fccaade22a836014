package org.gbalab.protocol.internal.xml;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.internal.Text;

/** {@code xs:dateTime}. */
public final class XmlTime {
    private static final Pattern USUAL = Pattern.compile("(\\d{4})-(\\d\\d)-(\\d\\d)T(\\d\\d):(\\d\\d):(\\d\\d)Z");

    private XmlTime() {}

    /** Whole seconds in UTC, ending in Z (TS 24.109 C.1). */
    static String format(Instant time) {
        String text = LocalDateTime.ofEpochSecond(time.getEpochSecond(), 0, ZoneOffset.UTC)
                .toString();
        return text + (time.getEpochSecond() % 60 == 0 ? ":00Z" : "Z");
    }

    /** Also reads fractions and offsets. A time without a zone is taken as UTC. */
    public static Instant parse(String text) {
        try {
            // The usual form is read directly, which is many times faster.
            Matcher usual = USUAL.matcher(text);
            if (usual.matches()) {
                IntUnaryOperator field = group -> Integer.parseInt(text, usual.start(group), usual.end(group), 10);
                return LocalDateTime.of(
                                field.applyAsInt(1),
                                field.applyAsInt(2),
                                field.applyAsInt(3),
                                field.applyAsInt(4),
                                field.applyAsInt(5),
                                field.applyAsInt(6))
                        .toInstant(ZoneOffset.UTC);
            }
            return Instant.from(
                    DateTimeFormatter.ISO_DATE_TIME.withZone(ZoneOffset.UTC).parse(text));
        } catch (DateTimeException e) {
            throw new BadInputException(Text.quote(text) + " is not a time such as 2030-01-01T00:00:00Z", e);
        }
    }
}

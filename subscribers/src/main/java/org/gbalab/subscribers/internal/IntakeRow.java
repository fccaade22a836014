package org.gbalab.subscribers.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.subscriber.SubscriberData;

/**
 * One subscriber for an {@link Intake}.
 *
 * @param origin where it came from, as in "line 7"; errors start with it
 */
public record IntakeRow(SubscriberData stated, Optional<String> origin) {
    public static IntakeRow of(SubscriberData stated) {
        return new IntakeRow(stated, Optional.empty());
    }

    /** From the attributes as text, and perhaps {@link Intake#ORIGIN}. */
    public static IntakeRow parse(Fields fields) {
        Optional<String> origin = fields.optional(Intake.ORIGIN, Text::printable);
        return new IntakeRow(within(origin, () -> SubscriberData.parse(fields.without(Set.of(Intake.ORIGIN)))), origin);
    }

    /** The reverse of {@link #parse}. It holds the keys. */
    Map<String, String> write() {
        Map<String, String> fields = new HashMap<>(stated.toTextWithSecrets());
        origin.ifPresent(place -> fields.put(Intake.ORIGIN, place));
        return fields;
    }

    /** Makes something of the subscriber, so that an error names the origin. */
    public <T> T read(Function<SubscriberData, T> reader) {
        return within(origin, () -> reader.apply(stated));
    }

    BadInputException refusal(String why) {
        return new BadInputException(origin.map(place -> place + ": ").orElse("") + why);
    }

    private static <T> T within(Optional<String> origin, Supplier<T> reader) {
        return origin.isPresent() ? BadInputException.within(origin.get(), reader) : reader.get();
    }
}

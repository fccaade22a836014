package org.gbalab.protocol.internal.subscriber;

import static java.util.stream.Collectors.joining;

import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.Value;
import org.gbalab.protocol.internal.Text;

/** How a value is written as text, and read back. The parser throws {@code BadInputException}. */
record Notation<T>(Function<String, T> parser, Function<T, String> printer) {
    static Notation<Integer> integer(int min, int max) {
        return new Notation<>(text -> Text.integer(text, min, max), String::valueOf);
    }

    static Notation<Duration> seconds(int min, int max) {
        return new Notation<>(text -> Text.duration(text, min, max), time -> Long.toString(time.toSeconds()));
    }

    static <E extends Enum<E>> Notation<E> choice(Class<E> type) {
        return new Notation<>(text -> Text.choice(type, text), Text::label);
    }

    static <V extends Value> Notation<V> hex(Function<Octets, V> type) {
        return new Notation<>(text -> type.apply(Octets.hex(text)), Value::toHex);
    }

    /** {@code expected} ends the sentence "it is not ...". */
    static Notation<String> matching(String regex, String expected) {
        Pattern form = Pattern.compile(regex);
        return new Notation<>(
                text -> {
                    if (!form.matcher(text).matches()) {
                        throw new BadInputException(Text.quote(text) + " is not " + expected);
                    }
                    return text;
                },
                Function.identity());
    }

    /** Such values with commas between them. */
    Notation<List<T>> list() {
        return new Notation<>(
                text -> Text.split(text, ',').stream().map(parser).toList(),
                values -> values.stream().map(printer).collect(joining(",")));
    }
}

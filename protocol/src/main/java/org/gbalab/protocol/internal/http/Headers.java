package org.gbalab.protocol.internal.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.Text;

/** Header fields in their order. Names match in any letter case. Each character stands for one octet. */
public record Headers(List<Field> fields) {
    public static final Headers NONE = new Headers(List.of());

    private static final Pattern TOKEN = Pattern.compile("[-!#$%&'*+.^_`|~0-9A-Za-z]+");

    /** One field. It cannot hold a line break, so text cannot become another header. */
    public record Field(String name, String value) {
        public Field {
            if (!isToken(name)) {
                throw new BadInputException(Text.quote(name) + " is not a header name");
            }
            if (value.chars().anyMatch(c -> (c < 0x20 && c != '\t') || c == 0x7F || c > 0xFF)) {
                throw new BadInputException("the header " + name + " holds a character that HTTP does not allow");
            }
        }
    }

    public Headers {
        fields = List.copyOf(fields);
    }

    public static boolean isToken(String text) {
        return TOKEN.matcher(text).matches();
    }

    /** Text as a header carries it: its UTF-8 octets. */
    public static String toWire(String text) {
        return new String(text.getBytes(UTF_8), ISO_8859_1);
    }

    public static String fromWire(String value) {
        return new String(value.getBytes(ISO_8859_1), UTF_8);
    }

    public static String quoted(String text) {
        return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }

    public Optional<String> first(String name) {
        return all(name).stream().findFirst();
    }

    public List<String> all(String name) {
        return fields.stream()
                .filter(field -> field.name().equalsIgnoreCase(name))
                .map(Field::value)
                .toList();
    }

    /** Whether a comma-separated header lists this token. */
    public boolean lists(String name, String token) {
        return all(name).stream()
                .flatMap(value -> Text.split(value, ',').stream())
                .anyMatch(token::equalsIgnoreCase);
    }

    /** Whether User-Agent or Server holds this product token. Whole tokens count, since one is a prefix of others. */
    public boolean hasProduct(String name, String token) {
        return all(name).stream()
                .flatMap(value -> Text.words(value.replaceAll("[;,]|/\\S*", " ")).stream())
                .anyMatch(token::equalsIgnoreCase);
    }

    public Headers plus(String name, String value) {
        return new Headers(Stream.concat(fields.stream(), Stream.of(new Field(name, value)))
                .toList());
    }

    public Headers without(String name) {
        return new Headers(fields.stream()
                .filter(field -> !field.name().equalsIgnoreCase(name))
                .toList());
    }

    public Headers with(String name, String value) {
        return without(name).plus(name, value);
    }

    /** The Content-Type in lower case, without its parameters. */
    public String mediaType() {
        return Text.lower(
                first("Content-Type").orElse("").replaceFirst(";.*", "").strip());
    }

    public Octets encode(String startLine, Octets body) {
        StringBuilder head = new StringBuilder(startLine).append("\r\n");
        fields.forEach(field ->
                head.append(field.name()).append(": ").append(field.value()).append("\r\n"));
        return Octets.join(Octets.copyOf(head.append("\r\n").toString().getBytes(ISO_8859_1)), body);
    }

    /** Leaves the values out, since they may be credentials. */
    @Override
    public String toString() {
        return fields.stream().map(Field::name).toList().toString();
    }
}

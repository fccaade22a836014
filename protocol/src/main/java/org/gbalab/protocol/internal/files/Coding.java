package org.gbalab.protocol.internal.files;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.OctetReader;
import org.gbalab.protocol.internal.apdu.Tlv;

/** Turns a transparent file, or one record, into a value and back. The padding is not its business. */
public final class Coding<T> {
    private final Function<T, Octets> encoder;
    private final Function<Octets, Optional<T>> decoder;

    private Coding(Function<T, Octets> encoder, Function<Octets, Optional<T>> decoder) {
        this.encoder = encoder;
        this.decoder = decoder;
    }

    /** For files in which nothing but {@code FF} means "unused". */
    static <T> Coding<T> of(Function<T, Octets> encoder, Function<Octets, T> decoder) {
        return new Coding<>(
                encoder,
                octets -> octets.equals(Octets.repeat(0xFF, octets.length()))
                        ? Optional.empty()
                        : Optional.of(decoder.apply(octets)));
    }

    /** For files in which {@code FF} is a value like any other. */
    static <T> Coding<T> total(Function<T, Octets> encoder, Function<Octets, T> decoder) {
        return new Coding<>(encoder, decoder.andThen(Optional::of));
    }

    /** One object with tag {@code 80}. An empty one means "unused" too (TS 31.103 annex C). */
    static <T> Coding<T> tagged(Function<T, Octets> encoder, Function<Octets, T> decoder) {
        Coding<Octets> object = of(
                value -> new Tlv(0x80, value).encode(),
                octets -> Tlv.require(Tlv.parseAll(octets), 0x80).value());
        return new Coding<>(
                encoder.andThen(object::encode),
                octets ->
                        object.decode(octets).filter(value -> !value.isEmpty()).map(decoder));
    }

    static Coding<String> taggedText() {
        return tagged(Octets::utf8, Coding::strictUtf8);
    }

    static Coding<List<Tlv>> objects() {
        return of(Tlv::encodeAll, Tlv::parseAll);
    }

    /** Named parts of fixed lengths. One part may have length 0, and takes what the others leave. */
    static Coding<Map<String, Octets>> parts(List<Map.Entry<String, Integer>> layout) {
        int fixed = layout.stream().mapToInt(Map.Entry::getValue).sum();
        return of(
                parts -> Octets.join(layout.stream()
                        .map(part -> parts.getOrDefault(part.getKey(), Octets.repeat(0xFF, part.getValue())))
                        .toList()),
                octets -> {
                    OctetReader reader = new OctetReader("the file", octets);
                    Map<String, Octets> parts = new LinkedHashMap<>();
                    layout.forEach(part -> parts.put(
                            part.getKey(),
                            reader.take(part.getValue() > 0 ? part.getValue() : octets.length() - fixed)));
                    return parts;
                });
    }

    static String strictUtf8(Octets octets) {
        String text = octets.toText();
        if (!Octets.utf8(text).equals(octets)) {
            throw new BadInputException("the text is not UTF-8");
        }
        return text;
    }

    public Octets encode(T value) {
        return encoder.apply(value);
    }

    /** Empty if the file or record is unused. */
    public Optional<T> decode(Octets octets) {
        return decoder.apply(octets);
    }
}

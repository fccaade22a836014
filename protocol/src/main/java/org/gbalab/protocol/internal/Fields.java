package org.gbalab.protocol.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.gbalab.protocol.BadInputException;

/** Named text values, read so that an error names the field. They may hold keys, so they do not print. */
public final class Fields {
    private final Map<String, String> values;

    public Fields(Map<String, String> values) {
        this.values = Map.copyOf(values);
    }

    public Map<String, String> toMap() {
        return values;
    }

    /** These fields, with {@code others} over them. */
    public Fields plus(Map<String, String> others) {
        Map<String, String> merged = new HashMap<>(values);
        merged.putAll(others);
        return new Fields(merged);
    }

    public Fields only(Set<String> names) {
        return where(names::contains);
    }

    public Fields without(Set<String> names) {
        return where(name -> !names.contains(name));
    }

    private Fields where(Predicate<String> kept) {
        return new Fields(values.entrySet().stream()
                .filter(field -> kept.test(field.getKey()))
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
    }

    public boolean has(String name) {
        return values.containsKey(name);
    }

    public <T> Optional<T> optional(String name, Function<String, T> reader) {
        return Optional.ofNullable(values.get(name))
                .map(text -> BadInputException.within(name, () -> reader.apply(text)));
    }

    public <T> T required(String name, Function<String, T> reader) {
        return optional(name, reader).orElseThrow(() -> new BadInputException(name + " is missing"));
    }

    public Optional<Integer> integer(String name, int min, int max) {
        return optional(name, text -> Text.integer(text, min, max));
    }

    public <E extends Enum<E>> Optional<E> choice(String name, Class<E> type) {
        return optional(name, text -> Text.choice(type, text));
    }

    public Optional<Boolean> flag(String name) {
        return optional(name, text -> switch (Text.lower(text)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw new BadInputException(Text.quote(text) + " is neither true nor false");
        });
    }

    /** Values with commas between them. */
    public <T> Optional<List<T>> list(String name, Function<String, T> reader) {
        return optional(name, text -> Text.split(text, ',').stream().map(reader).toList());
    }

    public void requireOnly(Set<String> known) {
        for (String name : values.keySet()) {
            if (!known.contains(name)) {
                throw new BadInputException("there is no field " + Text.quote(name) + "; the nearest is "
                        + Text.nearest(name, known).orElse("none"));
            }
        }
    }
}

package org.gbalab.net.internal.nbsp;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.store.internal.Json;

/** A value in a JSON document, and the way to it. An error names the way, but not the value, which may be a key. */
record Member(String path, JsonNode value) {
    static Member parse(Octets document) {
        return new Member("", Json.parse(document.toText()));
    }

    Member get(String name) {
        return find(name).orElseThrow(() -> new BadInputException(path + "/" + name + " is missing"));
    }

    /** A null counts as absent. */
    Optional<Member> find(String name) {
        require(value.isObject(), "an object");
        return Optional.ofNullable(value.get(name))
                .filter(found -> !found.isNull())
                .map(found -> new Member(path + "/" + name, found));
    }

    /** Of an array that may be absent. */
    List<Member> items(String name) {
        return find(name).map(Member::items).orElse(List.of());
    }

    private List<Member> items() {
        require(value.isArray(), "an array");
        return IntStream.range(0, value.size())
                .mapToObj(i -> new Member(path + "/" + i, value.get(i)))
                .toList();
    }

    <T> T text(Function<String, T> reader) {
        require(value.isTextual(), "a string");
        return BadInputException.within(path, () -> reader.apply(value.asText()));
    }

    boolean flag() {
        require(value.isBoolean(), "true or false");
        return value.asBoolean();
    }

    int number() {
        require(value.isInt() && value.asInt() >= 0, "a number from 0 to " + Integer.MAX_VALUE);
        return value.asInt();
    }

    private void require(boolean holds, String expected) {
        if (!holds) {
            throw new BadInputException((path.isEmpty() ? "the body" : path) + " must be " + expected);
        }
    }
}

package org.gbalab.store.internal;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.internal.Fields;

/** JSON as trees. Nothing is bound by reflection, so renaming a Java field cannot change a stored format. */
public final class Json {
    private static final ObjectMapper MAPPER =
            new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private Json() {}

    public static ObjectNode object() {
        return JsonNodeFactory.instance.objectNode();
    }

    public static ObjectNode object(Map<String, String> fields) {
        ObjectNode object = object();
        fields.forEach(object::put);
        return object;
    }

    /** The same as the text of {@link #object(Map)}, at a fraction of its cost. */
    public static String text(Map<String, String> fields) {
        StringBuilder json = new StringBuilder(512).append('{');
        fields.forEach((name, value) -> {
            quote(name, json.length() > 1 ? json.append(',') : json);
            quote(value, json.append(':'));
        });
        return json.append('}').toString();
    }

    private static void quote(String text, StringBuilder json) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c < ' ' || c == '"' || c == '\\') {
                json.append(JsonNodeFactory.instance.textNode(text));
                return;
            }
        }
        json.append('"').append(text).append('"');
    }

    public static <T> ArrayNode array(Collection<T> items, Function<T, ? extends JsonNode> writer) {
        ArrayNode array = JsonNodeFactory.instance.arrayNode();
        items.forEach(item -> array.add(writer.apply(item)));
        return array;
    }

    public static <T> List<T> list(JsonNode array, Function<JsonNode, T> reader) {
        return array.valueStream().map(reader).toList();
    }

    /** The members of an object whose values are not containers. */
    public static Fields fields(JsonNode object) {
        if (!object.isObject()) {
            throw new BadInputException("a JSON object was expected");
        }
        return new Fields(object.propertyStream()
                .filter(member ->
                        member.getValue().isValueNode() && !member.getValue().isNull())
                .collect(Collectors.toMap(
                        Map.Entry::getKey, member -> member.getValue().asText())));
    }

    /** An error gives the place but not the text, which may hold keys. */
    public static JsonNode parse(String text) {
        try {
            return MAPPER.readTree(text);
        } catch (JsonProcessingException e) {
            JsonLocation where = e.getLocation();
            throw new BadInputException(
                    "the JSON is malformed"
                            + (where == null
                                    ? ""
                                    : " at line " + where.getLineNr() + ", column " + where.getColumnNr()),
                    e);
        }
    }
}

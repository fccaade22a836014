package org.gbalab.lab.internal.transfer;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.io.Reader;
import java.util.Map;
import java.util.stream.Stream;
import org.gbalab.uicc.internal.CardOrder;

/** Open5GS's export, PyHSS's AuC records, and our own {@code subscriber list --json --show-keys}. */
final class JsonFile {
    private static final ObjectMapper MAPPER = new ObjectMapper().enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION);

    private JsonFile() {}

    /** The objects may be in an array, or one after another. */
    static String read(Reader text, Reading reading) throws IOException {
        String format = "";
        try (JsonParser parser = MAPPER.createParser(text)) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                Entry entry = new Entry(parser.currentTokenLocation().getLineNr(), reading);
                if (token == JsonToken.START_OBJECT) {
                    format = fill(entry, parser.readValueAsTree());
                    reading.accept(entry);
                } else if (!token.isStructStart() && !token.isStructEnd()) {
                    throw entry.refusal("a subscriber must be a JSON object");
                }
            }
        }
        return format;
    }

    private static String fill(Entry entry, JsonNode record) {
        JsonNode imsi = get(record, "imsi");
        if (imsi.isTextual()) {
            entry.putWholeImsi("imsi", imsi.asText());
        } else if (text(imsi).isEmpty() && record.has("auc_id")) {
            throw entry.refusal(
                    "imsi is missing; PyHSS ties this record to its subscriber in another table, so add the IMSI to it");
        } else {
            entry.require("imsi", "imsi", text(imsi));
        }
        if (!get(record, "security").isMissingNode()) {
            open5gs(entry, get(record, "security"));
            return "Open5GS";
        }
        if (record.has("algorithm")) {
            Export.COLUMNS.stream()
                    .filter(name -> !name.equals("imsi"))
                    .forEach(name -> entry.put(name, name, text(record.path(name))));
            if (!entry.has("k")) {
                throw entry.refusal("k is missing; make the file with \"subscriber export\"");
            }
            return "gbalab";
        }
        pyHss(entry, record);
        return "PyHSS";
    }

    /** Where both OP and OPc are filled in, Open5GS uses OPc. */
    private static void open5gs(Entry entry, JsonNode security) {
        entry.require("k", "security.k", text(get(security, "k")))
                .put("opc", "security.opc", text(get(security, "opc")))
                .put("amf", "security.amf", text(get(security, "amf")))
                .putDecimalSqn("security.sqn", text(get(security, "sqn")));
        if (!entry.has("opc")) {
            entry.require("op", "security.op (or security.opc)", text(get(security, "op")));
        }
    }

    private static void pyHss(Entry entry, JsonNode record) {
        if (text(get(record, "ki")).isEmpty()) {
            throw entry.refusal("ki is missing; PyHSS leaves ki and opc out unless enable_insecure_auc is set");
        }
        entry.require("k", "ki", text(get(record, "ki")))
                .require("opc", "opc", text(get(record, "opc")))
                .putDecimalSqn("sqn", text(get(record, "sqn")));
        Stream.concat(Stream.of("amf", "iccid"), CardOrder.CODES.stream())
                .forEach(name -> entry.put(name, name, text(get(record, name))));
    }

    /** In any letter case. */
    private static JsonNode get(JsonNode object, String name) {
        return object.has(name)
                ? object.get(name)
                : object.propertyStream()
                        .filter(member -> member.getKey().strip().equalsIgnoreCase(name))
                        .map(Map.Entry::getValue)
                        .findFirst()
                        .orElse(MissingNode.getInstance());
    }

    /** MongoDB wraps numbers, as in {@code {"$numberLong": "4128"}}. Any other container reads as itself, and is refused. */
    private static String text(JsonNode value) {
        if (value.isObject() && value.size() == 1 && value.fieldNames().next().startsWith("$number")) {
            return text(value.elements().next());
        }
        return value.isContainerNode() ? "(not a single value)" : value.asText("");
    }
}

package org.gbalab.lab.internal.transfer;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import java.io.IOException;
import java.io.Reader;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.gbalab.protocol.internal.Text;

/** UERANSIM's ue.yaml. Scalars are taken as they are written, so that {@code 01} and {@code 8000} stay text. */
final class UeransimFile {
    private static final Set<String> KEYS = Set.of("supi", "mnc", "key", "op", "optype", "amf");

    private UeransimFile() {}

    static String read(Reader text, Reading reading) throws IOException {
        try (JsonParser parser = new YAMLFactory().createParser(text)) {
            while (parser.nextToken() == JsonToken.START_OBJECT) {
                reading.accept(terminal(parser, reading));
            }
        }
        return "UERANSIM";
    }

    private static Entry terminal(JsonParser parser, Reading reading) throws IOException {
        Entry entry = new Entry(parser.currentTokenLocation().getLineNr(), reading);
        Map<String, String> values = new HashMap<>();
        Map<String, Integer> lines = new HashMap<>();
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            String key = Text.lower(parser.currentName());
            JsonToken value = parser.nextToken();
            if (KEYS.contains(key)
                    && lines.put(key, parser.currentTokenLocation().getLineNr()) != null) {
                throw entry.atLine(parser.currentTokenLocation().getLineNr()).refusal(key + " occurs twice");
            }
            if (value.isScalarValue() && value != JsonToken.VALUE_NULL) {
                values.put(key, parser.getText());
            }
            parser.skipChildren();
        }
        Function<String, Entry> at = key -> lines.containsKey(key) ? entry.atLine(lines.getOrDefault(key, 0)) : entry;
        UnaryOperator<String> value = key -> values.getOrDefault(key, "").strip();
        if (!Text.lower(value.apply("supi")).startsWith("imsi-")) {
            throw at.apply("supi")
                    .refusal("supi must be imsi- and the IMSI; a terminal with only an IMEI is no subscriber");
        }
        String opType = Text.lower(value.apply("optype"));
        if (!opType.matches("opc?")) {
            throw at.apply("optype").refusal("opType must be OP or OPC");
        }
        at.apply("supi").require("imsi", "supi", value.apply("supi"));
        at.apply("mnc").putMnc("mnc", value.apply("mnc"));
        at.apply("key").require("k", "key", value.apply("key"));
        at.apply("op").require(opType, "op", value.apply("op"));
        at.apply("amf").put("amf", "amf", value.apply("amf"));
        return entry;
    }
}

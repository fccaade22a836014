package org.gbalab.subscribers.internal.transfer;

import static java.util.stream.Collectors.joining;
import static org.gbalab.protocol.internal.subscriber.Attributes.MSISDN;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.Reader;
import java.math.BigInteger;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.subscriber.AlgorithmFields;
import org.gbalab.subscribers.internal.Administration;

/** Amarisoft's {@code ue_db}, alone or inside a core network's configuration. */
final class AmarisoftFile {
    private static final Set<String> COMMON_FIELDS =
            Set.of("imsi", "K", "sqn", "amf", "res_len", "sim_algo", "count", "impi", "impu", "msisdn");
    private static final Map<AlgorithmFields.Kind, Set<String>> ALGORITHM_FIELDS = Map.of(
            AlgorithmFields.Kind.MILENAGE, Set.of("op", "opc", "r", "c"),
            AlgorithmFields.Kind.TUAK, Set.of("top", "topc", "keccak_iter"));

    private AmarisoftFile() {}

    static String read(Reader text, Reading reading) throws IOException {
        AmarisoftSyntax syntax = new AmarisoftSyntax(text);
        boolean braced = syntax.take('{');
        for (; !syntax.atEnd() && !(braced && syntax.take('}')); syntax.separator(braced ? '}' : -1)) {
            String name = syntax.name();
            if (name.equals("ue_db")) {
                for (syntax.expect('['); !syntax.take(']'); syntax.separator(']')) {
                    expand(syntax.line(), syntax.value(), reading);
                }
            } else {
                syntax.value();
                reading.unused(name);
            }
        }
        if (!syntax.atEnd()) {
            throw new BadInputException("line " + syntax.line() + ": there is more after the closing brace");
        }
        return "Amarisoft";
    }

    /** With {@code count}, an entry stands for that many subscribers, with IMSI and K both counting up. */
    private static void expand(int line, JsonNode ue, Reading reading) {
        Entry first = entry(new Entry(line, reading), ue, reading);
        int count =
                first.within("count", () -> Text.integer(ue.path("count").asText("1"), 1, Administration.MAX_COUNT));
        if (count > 1 && (first.has("impi") || first.has("impus") || first.has(MSISDN.name()))) {
            throw first.refusal("count: it cannot be combined with impi, impu or msisdn here");
        }
        BigInteger k = new BigInteger(first.get("k"), 16);
        Imsi imsi = new Imsi(first.get("imsi"));
        int digits = first.get("k").length();
        for (int i = 0; i < count; i++) {
            int offset = i;
            String key = k.add(BigInteger.valueOf(i)).toString(16);
            reading.accept(first.putWholeImsi(
                            "imsi",
                            first.within("count", () -> imsi.plus(offset)).digits())
                    .put("k", "K", "0".repeat(Math.max(0, digits - key.length())) + key));
        }
    }

    private static Entry entry(Entry entry, JsonNode ue, Reading reading) {
        ue.fieldNames().forEachRemaining(name -> {
            if (name.matches("(?i)sqn|amf|opc?|sim_?alg\\w*") && !name.matches("sqn|amf|opc?|sim_algo")) {
                throw entry.refusal(Text.quote(name) + " is misspelt; the fields are sim_algo, op, opc, amf and sqn");
            }
        });
        if (!ue.has("sim_algo") && (ue.has("op") || ue.has("opc"))) {
            reading.note("An entry has op or opc but no sim_algo. As in Amarisoft, it is an XOR subscriber.");
        }
        UnaryOperator<String> string = name -> {
            if (ue.has(name) && !ue.get(name).isTextual()) {
                throw entry.refusal(name + ": it must be a string in double quotes");
            }
            return ue.path(name).asText("");
        };
        entry.putWholeImsi("imsi", string.apply("imsi"))
                .require("k", "K", string.apply("K"))
                .putSqn("sqn", string.apply("sqn"), SqnNotation.HEX)
                .addMsisdn("msisdn", string.apply("msisdn"))
                .put("resBytes", "res_len", ue.path("res_len").asText("8"));
        AlgorithmFields.Kind algorithm = entry.within(
                "sim_algo",
                () -> Text.choice(
                        AlgorithmFields.Kind.class, ue.path("sim_algo").asText("xor")));
        entry.put("algorithm", "sim_algo", Text.label(algorithm));
        if (ue.has("amf")) {
            if (!ue.get("amf").isLong()) {
                throw entry.refusal("amf: it must be a number, such as 0x8000");
            }
            entry.put(
                    "amf",
                    "amf",
                    Octets.ofNumber(
                                    entry.within(
                                            "amf",
                                            () -> Text.integer(ue.get("amf").asText(), 0, 0xFFFF)),
                                    2)
                            .toHex());
        }
        if (algorithm == AlgorithmFields.Kind.MILENAGE) {
            entry.put("op", "op", string.apply("op"))
                    .put("opc", "opc", string.apply("opc"))
                    .put("r", "r", list(ue.path("r"), JsonNode::asText))
                    .put("c", "c", list(ue.path("c"), JsonNode::asText));
        } else if (algorithm == AlgorithmFields.Kind.TUAK) {
            entry.put("op", "top", string.apply("top"))
                    .put("opc", "topc", string.apply("topc"))
                    .put("iterations", "keccak_iter", ue.path("keccak_iter").asText(""));
        }
        ue.propertyStream()
                .map(Map.Entry::getKey)
                .filter(name -> !COMMON_FIELDS.contains(name)
                        && !ALGORITHM_FIELDS.getOrDefault(algorithm, Set.of()).contains(name)
                        && !(name.equals("domain") && needsDomain(ue)))
                .forEach(reading::unused);
        return identities(entry, string.apply("impi"), ue.path("impu"), string.apply("domain"), reading);
    }

    private static boolean needsDomain(JsonNode ue) {
        return ue.has("impi") ? !ue.get("impi").asText().contains("@") : ue.has("impu");
    }

    private static String homeDomain(Imsi imsi, Reading reading) {
        return imsi.homeDomain(reading.mncLength(imsi));
    }

    /** Amarisoft leaves the host out of a SIP identity. */
    private static Entry identities(Entry entry, String impi, JsonNode impus, String domain, Reading reading) {
        Supplier<String> home = () -> impi.contains("@")
                ? impi.substring(impi.indexOf('@') + 1)
                : domain.isEmpty() ? homeDomain(new Imsi(entry.get("imsi")), reading) : domain;
        return entry.put("impi", "impi", impi.isEmpty() || impi.contains("@") ? impi : impi + "@" + home.get())
                .put("impus", "impu", list(impus, impu -> {
                    impu.propertyStream()
                            .filter(member -> !member.getKey().equals("impu"))
                            .forEach(member -> reading.unused("impu." + member.getKey()));
                    String identity = (impu.isObject() ? impu.path("impu") : impu).asText("");
                    return identity.startsWith("tel:")
                            ? identity
                            : "sip:" + identity.replaceFirst("^sip:", "")
                                    + (identity.contains("@") ? "" : "@" + home.get());
                }));
    }

    private static String list(JsonNode value, Function<JsonNode, String> item) {
        return value.isMissingNode()
                ? ""
                : (value.isArray() ? value.valueStream() : Stream.of(value))
                        .map(item)
                        .collect(joining(","));
    }
}

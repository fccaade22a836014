package org.gbalab.protocol.internal.aka;

import static java.util.stream.Collectors.joining;
import static org.gbalab.protocol.Octets.hex;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.AkaAlgorithm;
import org.gbalab.protocol.aka.K;
import org.gbalab.protocol.aka.Milenage;
import org.gbalab.protocol.aka.Op;
import org.gbalab.protocol.aka.Opc;
import org.gbalab.protocol.aka.Tuak;
import org.gbalab.protocol.aka.XorAlgorithm;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.Text;

/** An algorithm and its keys as named text fields: the one form that options, stores and the admin interface share. */
public final class AlgorithmFields {
    public static final Set<String> NAMES = Set.of("algorithm", "k", "op", "opc", "r", "c", "resBytes", "iterations");

    /** The algorithms, as users name them. */
    public enum Kind {
        MILENAGE,
        TUAK,
        XOR
    }

    private AlgorithmFields() {}

    public static Kind kind(AkaAlgorithm algorithm) {
        if (algorithm instanceof Milenage) {
            return Kind.MILENAGE;
        }
        return algorithm instanceof Tuak ? Kind.TUAK : Kind.XOR;
    }

    /** Leaves out what has its default value. */
    public static Map<String, String> write(AkaAlgorithm algorithm) {
        Map<String, String> fields = new LinkedHashMap<>();
        fields.put("algorithm", Text.label(kind(algorithm)));
        fields.put("k", algorithm.k().toHex());
        if (algorithm instanceof Milenage milenage) {
            fields.put("opc", milenage.opc().toHex());
            if (!milenage.constants().equals(Milenage.Constants.STANDARD)) {
                fields.put(
                        "r",
                        milenage.constants().r().stream().map(String::valueOf).collect(joining(",")));
                fields.put(
                        "c",
                        milenage.constants().c().stream().map(Octets::toHex).collect(joining(",")));
            }
            putUnless(fields, "resBytes", milenage.resLength(), 8);
        } else if (algorithm instanceof Tuak tuak) {
            if (!tuak.lengths().fitAka()) {
                throw new BadInputException("AKA carries a MAC of 8 bytes, a RES of up to 16, and CK and IK of 16");
            }
            fields.put("opc", tuak.topc().toHex());
            putUnless(fields, "resBytes", tuak.lengths().res(), 8);
            putUnless(fields, "iterations", tuak.iterations(), 1);
        } else if (algorithm instanceof XorAlgorithm xor) {
            putUnless(fields, "resBytes", xor.resLength(), 16);
        }
        return fields;
    }

    public static AkaAlgorithm read(Fields fields) {
        Kind kind = fields.choice("algorithm", Kind.class).orElse(Kind.MILENAGE);
        K k = fields.required("k", text -> new K(hex(text)));
        Optional<Integer> resBytes = fields.integer("resBytes", 4, 16);
        if (kind != Kind.MILENAGE && (fields.has("r") || fields.has("c"))) {
            throw new BadInputException("r and c belong to Milenage alone");
        }
        if (kind != Kind.TUAK && fields.has("iterations")) {
            throw new BadInputException("iterations belongs to TUAK alone");
        }
        return switch (kind) {
            case MILENAGE ->
                new Milenage(k, opc(fields, op -> Milenage.deriveOpc(k, op)), constants(fields), resBytes.orElse(8));
            case TUAK -> {
                int iterations = fields.integer("iterations", 1, 255).orElse(1);
                Opc topc = opc(fields, top -> Tuak.deriveTopc(k, top, iterations));
                yield new Tuak(k, topc, new Tuak.Lengths(8, resBytes.orElse(8), 16, 16), iterations);
            }
            case XOR -> new XorAlgorithm(k, resBytes.orElse(16));
        };
    }

    private static Opc opc(Fields fields, Function<Op, Opc> derive) {
        if (fields.has("op") == fields.has("opc")) {
            throw new BadInputException("give exactly one of op and opc");
        }
        return fields.has("opc")
                ? fields.required("opc", text -> new Opc(hex(text)))
                : derive.apply(fields.required("op", text -> new Op(hex(text))));
    }

    private static Milenage.Constants constants(Fields fields) {
        Milenage.Constants standard = Milenage.Constants.STANDARD;
        return !fields.has("r") && !fields.has("c")
                ? standard
                : new Milenage.Constants(
                        fields.list("r", bits -> Text.integer(bits, 0, 127)).orElse(standard.r()),
                        fields.list("c", Octets::hex).orElse(standard.c()));
    }

    private static void putUnless(Map<String, String> fields, String name, int value, int usual) {
        if (value != usual) {
            fields.put(name, Integer.toString(value));
        }
    }
}

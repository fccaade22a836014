package org.gbalab.protocol.aka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gbalab.protocol.Octets.hex;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.stream.Stream;
import org.gbalab.protocol.Octets;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The test sets of TS 35.208 and TS 35.233. */
class PublishedVectorsTest {
    @ParameterizedTest
    @MethodSource("milenageSets")
    void milenage(JsonNode set) {
        K k = new K(field(set, "k"));
        Opc opc = Milenage.deriveOpc(k, new Op(field(set, "op")));
        assertThat(opc.octets()).isEqualTo(field(set, "opc"));
        assertFunctions(new Milenage(k, opc), set);
    }

    @ParameterizedTest
    @MethodSource("tuakSets")
    void tuak(JsonNode set) {
        K k = new K(field(set, "k"));
        int iterations = set.get("iterations").asInt();
        Opc topc = Tuak.deriveTopc(k, new Op(field(set, "top")), iterations);
        assertThat(topc.octets()).isEqualTo(field(set, "topc"));
        Tuak.Lengths lengths = new Tuak.Lengths(
                field(set, "f1").length(),
                field(set, "f2").length(),
                field(set, "f3").length(),
                field(set, "f4").length());
        assertFunctions(new Tuak(k, topc, lengths, iterations), set);
    }

    private static void assertFunctions(AkaAlgorithm algorithm, JsonNode set) {
        Rand rand = new Rand(field(set, "rand"));
        Sqn sqn = Sqn.of(field(set, "sqn"));
        Amf amf = new Amf(field(set, "amf"));
        AkaAlgorithm.Outputs out = algorithm.f2345(rand);
        assertThat(List.of(
                        algorithm.f1(rand, sqn, amf),
                        algorithm.f1star(rand, sqn, amf),
                        out.res(),
                        out.ck(),
                        out.ik(),
                        out.ak(),
                        algorithm.f5star(rand)))
                .isEqualTo(Stream.of("f1", "f1star", "f2", "f3", "f4", "f5", "f5star")
                        .map(name -> field(set, name))
                        .toList());
    }

    static List<Named<JsonNode>> milenageSets() throws IOException {
        return sets("milenage");
    }

    static List<Named<JsonNode>> tuakSets() throws IOException {
        return sets("tuak");
    }

    private static List<Named<JsonNode>> sets(String name) throws IOException {
        try (InputStream in = PublishedVectorsTest.class.getResourceAsStream("/vectors/" + name + ".json")) {
            return new ObjectMapper()
                    .readTree(in)
                    .valueStream()
                    .map(set -> Named.of(set.get("source").asText(), set))
                    .toList();
        }
    }

    private static Octets field(JsonNode set, String name) {
        return hex(set.get(name).asText());
    }
}

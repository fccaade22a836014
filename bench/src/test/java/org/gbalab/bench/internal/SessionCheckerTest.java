package org.gbalab.bench.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.AkaAlgorithm;
import org.gbalab.protocol.aka.Amf;
import org.gbalab.protocol.aka.Ck;
import org.gbalab.protocol.aka.Ik;
import org.gbalab.protocol.aka.K;
import org.gbalab.protocol.aka.Milenage;
import org.gbalab.protocol.aka.Opc;
import org.gbalab.protocol.aka.Rand;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.gba.Ks;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.subscriber.AlgorithmFields;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Histories of one UE, a line for each event. It begins by bootstrapping as run 1, whose key lives until 60000. */
class SessionCheckerTest {
    private static final Imsi IMSI = new Imsi("001010000000001");
    private static final Milenage KEYS = new Milenage(new K(Octets.repeat(1, 16)), new Opc(Octets.repeat(2, 16)));

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            20 key 1                                                       |
            20 unknown 1                                                   | is lost
            20 wrong-key 1                                                 | a wrong key
            20 challenge 2; 30 bootstrapped 2; 40 unknown 1; 50 key 2      |
            20 challenge 2; 30 bootstrapped 2; 40 key 1                    | had been replaced
            20 challenge 2; 30 bootstrapped 2; 31 key 1                    |
            20 challenge 2; 30 key 1; 40 unknown 1                         |
            20 challenge 2; 30 unknown 1; 40 key 1                         | had called unknown
            20 challenge 2; 30 challenge 3; 40 bootstrapped 3; 50 unknown 3 | is lost
            60000 unknown 1                                                |
            62000 key 1                                                    | had expired
            20 probed 1; 30 audited 0                                      | asked for 0 of 1
            20 audited 1                                                   | has had no answer
            20 probed 1; 5020 probed 1                                     |
            20 probed 1; 5021 probed 1                                     | no answer for 5001 ms
            20 probed 1; 9020 audited 1                                    | no answer for 9000 ms
            20 begun 0; 9000 begun 0; 10020 bootstrapped 2                 |
            20 begun 0; 9000 begun 0; 10021 bootstrapped 2                 | not bootstrap for 10001 ms
            """)
    void eachAnswerIsJudgedByWhatTheUeKnew(String events, @Nullable String violation) {
        assertThat(violations(events))
                .zipSatisfy(
                        Stream.ofNullable(violation).toList(),
                        (found, expected) -> assertThat(found).contains(expected));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            30 strikes 20; 40 begun 0; 3000 bootstrapped 2; 3010 audited 2 |
            30 strikes 0; 40 begun 0; 3000 bootstrapped 2; 3010 audited 2  | without its share
            30 strikes 20; 40 begun 0; 50 bootstrapped 2; 60 audited 2     | held no UE up
            30 strikes 20; 40 begun 0; 3000 bootstrapped 2                 | no audit
            30 bsf-crash 0; 40 begun 0; 20000 repaired 0; 21000 probed 1; 22000 bootstrapped 2; 22010 audited 2 |
            30 bsf-crash 0; 40 begun 0; 2000 repaired 0; 7001 probed 1; 8000 bootstrapped 2; 8010 audited 2 | no answer for 5001 ms
            30 auc-crash 0; 40 begun 0; 6000 repaired 0; 6020 probed 1; 8000 bootstrapped 2; 8010 audited 2 | no answer for 6000 ms
            """)
    void aFaultMustBeFeltAndOnlyADatabaseExcusesAWait(String events, @Nullable String violation) {
        eachAnswerIsJudgedByWhatTheUeKnew("20 probed 1; " + events, violation);
    }

    private static List<String> violations(String events) {
        return new Checker(
                        Text.split("0 added 0; 5 challenge 1; 10 bootstrapped 1; " + events + "; 99999 listed 0", ';')
                                .stream()
                                .map(event -> Text.words(event.strip()))
                                .map(words -> line(
                                        Long.parseLong(words.get(0)), words.get(1), Integer.parseInt(words.get(2))))
                                .toList())
                .violations;
    }

    /** {@code number} is that of the run, or a count. A request on Zn takes 2 ms. */
    private static Fields line(long at, String event, int number) {
        Rand rand = new Rand(Octets.repeat(number, 16));
        AkaAlgorithm.Outputs aka = KEYS.f2345(rand);
        String key = Ks.of(new Ck(aka.ck()), new Ik(aka.ik()))
                .ksNaf(rand, IMSI.impi(2), ZnWitness.NAF)
                .octets()
                .toHex();
        return new Fields(Map.of(
                        "at",
                        Long.toString(at),
                        "began",
                        Long.toString(at - 2),
                        "kind",
                        event,
                        "imsi",
                        IMSI.digits(),
                        "btid",
                        rand.octets().toBase64() + "@bsf.test",
                        "what",
                        "A fault"))
                .plus(
                        switch (event) {
                            case "added" -> AlgorithmFields.write(KEYS);
                            case "challenge" ->
                                Map.of(
                                        "rand",
                                        rand.toHex(),
                                        "autn",
                                        KEYS.vector(rand, Sqn.of(number, 0), Amf.DEFAULT)
                                                .autn()
                                                .toHex());
                            case "bootstrapped" -> Map.of("expires", "60000");
                            case "probed" -> Map.of("key", key);
                            case "key" -> Map.of("kind", "asked", "key", key);
                            case "wrong-key" -> Map.of("kind", "asked", "key", "00".repeat(32));
                            case "unknown" -> Map.of("kind", "asked");
                            case "audited" -> Map.of("count", Integer.toString(number));
                            case "strikes" ->
                                Map.of(
                                        "kind",
                                        "fault",
                                        "member",
                                        "bsf1",
                                        "shards",
                                        Integer.toString(number),
                                        "requests",
                                        "20");
                            case "auc-crash", "bsf-crash" -> Map.of("kind", "fault", "database", event.substring(0, 3));
                            case "listed" -> Map.of("sqn", "ffff");
                            default -> Map.of();
                        });
    }
}

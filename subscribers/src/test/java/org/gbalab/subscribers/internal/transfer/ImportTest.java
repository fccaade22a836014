package org.gbalab.subscribers.internal.transfer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gbalab.protocol.Octets.hex;
import static org.gbalab.subscribers.internal.transfer.Samples.text;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.aka.Rand;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.subscriber.AlgorithmFields;
import org.gbalab.protocol.internal.subscriber.Attributes;
import org.gbalab.protocol.internal.subscriber.Plmn;
import org.gbalab.protocol.internal.subscriber.SubscriberData;
import org.gbalab.subscribers.internal.Administration;
import org.gbalab.subscribers.internal.Intake;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The samples are invented subscribers, and expected.txt holds what osmo-auc-gen makes of them. */
class ImportTest {
    private static final String SYSMOCOM = "sysmocom-cards.csv";
    private static final String SRSRAN = "srsran-user_db.csv";
    private static final List<String> SAMPLES = List.of(
            SYSMOCOM, SRSRAN, "open5gs-subscribers.json", "pyhss-auc.json", "ueransim-ue.yaml", "amarisoft-ue_db.cfg");
    private static final Pattern KEY = Pattern.compile("\\b(\\p{XDigit}{16})(\\p{XDigit}{16})\\b");

    private final Path folder;

    ImportTest(@TempDir Path folder) {
        this.folder = folder;
    }

    static List<String> samples() {
        return SAMPLES;
    }

    @ParameterizedTest
    @MethodSource("samples")
    void aSampleGivesExactlyTheExpectedValues(String sample) {
        take("lab", text(sample), Map.of());

        assertThat(subscribers("lab"))
                .map(ImportTest::asExpected)
                .isEqualTo(text("expected.txt")
                        .lines()
                        .filter(line -> line.startsWith(sample))
                        .map(line -> line.substring(sample.length() + 1))
                        .toList());
    }

    static Stream<String> readableSamples() {
        return Stream.concat(
                SAMPLES.stream(),
                Stream.of(
                        "pyhss-table.csv",
                        "osmo-hlr.csv",
                        "open5gs-mongoexport.csv",
                        "open5gs-msisdn.json",
                        "free5gc.json",
                        "free5gc-udr.json",
                        "vendor.out"));
    }

    @ParameterizedTest
    @MethodSource("readableSamples")
    void aFileAsPeopleSaveItReadsLikeTheCleanOne(String sample) {
        String clean = text(sample);
        Map<String, byte[]> saved = new LinkedHashMap<>();
        saved.put("UTF-8 with a mark", ("\ufeff" + clean).getBytes(UTF_8));
        saved.put("UTF-16LE with CRLF", ("\ufeff" + clean.replace("\n", "\r\n")).getBytes(StandardCharsets.UTF_16LE));
        saved.put("UTF-16BE without a mark", clean.getBytes(StandardCharsets.UTF_16BE));
        saved.put(
                "a legacy code page",
                clean.replace("invented", "inventés").replace("bench", "bänk").getBytes(ISO_8859_1));
        saved.put(
                "Shift JIS",
                clean.replace("invented", "ソフト表").replace("bench", "表").getBytes(Charset.forName("Shift_JIS")));
        saved.put("empty lines", ("\n" + clean.replace("\n", "\n\n")).getBytes(UTF_8));
        if (!sample.equals("vendor.out")) {
            saved.put("spaces in keys", KEY.matcher(clean).replaceAll("$1 $2").getBytes(UTF_8));
        }
        if (sample.endsWith(".csv")) {
            saved.put("semicolons", clean.replace(',', ';').getBytes(UTF_8));
            saved.put("tabs", clean.replace(',', '\t').getBytes(UTF_8));
            saved.put("lower case", Text.lower(clean).getBytes(UTF_8));
            saved.put(
                    "a title and empty rows",
                    ("Kärtchen, IMSI, order 7,\n,,,\n" + clean + ",,,\n").getBytes(ISO_8859_1));
        }

        List<Map<String, String>> expected = read(clean.getBytes(UTF_8));

        assertThat(expected).isNotEmpty();
        saved.forEach((form, bytes) -> assertThat(read(bytes)).as(form).isEqualTo(expected));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "sysmocom-cards.csv | 001010000000102 | 1.01E+12 | line 3: IMSI: a spreadsheet has turned it into a number",
                "sysmocom-cards.csv | 001010000000102 | 1010000000102 | line 3: IMSI: 1010000000102 has 13 digits, and may have lost its leading zeros",
                "sysmocom-cards.csv | 8900101000000001025 | 8900101000000000000 | line 3: ICCID: 8900101000000000000 has been rounded",
                "sysmocom-cards.csv | 006109D2 | 6109D2 | line 3: Ki: ",
                "sysmocom-cards.csv | 001010000000102 | 001010000000101 | line 3: imsi: 001010000000101 is also at line 2",
                "srsran-user_db.csv | 00000000a3c5 | 100000000a3c5 | line 4: SQN: ",
                "srsran-user_db.csv | bb3b331420f35379e3e4eed8e977ef23,opc,f5fff45f52ac837946ec5a07ecdfcad4 | 1.2E+31,opc,0 | line 3: Key: a spreadsheet",
                "sysmocom-cards.csv | ACC | SQN_MS | line 1: the column",
                "sysmocom-cards.csv | Ki, | Kx, | line 1: there is no column Ki",
                "amarisoft-ue_db.cfg | sqn: | SQN: | line 3: ",
                "open5gs-subscribers.json | 1099511627809 | 281474976710656 | line 2: security.sqn: ",
                "pyhss-auc.json | 4294967301 | -1 | line 17: sqn: ",
                "ueransim-ue.yaml | 447B2300 | 447B23 | line 5: ",
                "amarisoft-ue_db.cfg | 32768 | AMF | line 18: a value is a number"
            })
    void aDamagedValueIsRefusedWithLineAndFieldAndNothingIsImported(
            String sample, String good, String bad, String message) {
        assertThatThrownBy(() -> take("lab", text(sample).replace(good, bad), Map.of()))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message)
                .message()
                .doesNotContainPattern("\\p{XDigit}{24}");
        assertThat(subscribers("lab")).isEmpty();
    }

    @Test
    void aQuoteInACommentCannotSwallowASubscriber() {
        assertThatThrownBy(() -> take(
                        "lab",
                        text(SRSRAN)
                                .replace("bench-b", "# old,\"spare\nbench-b")
                                .replace("#retired", "#19 inch\""),
                        Map.of()))
                .hasMessageContaining("line 4: a double quote");
    }

    @Test
    void aColumnSaysWhetherItIsOpOrOpc() {
        take(
                "lab",
                "IMSI,Ki,OP,OP_Type\n001010000000001," + "11".repeat(16) + "," + "22".repeat(16) + ",opc",
                Map.of());
        assertThat(subscribers("lab").get(0).toTextWithSecrets()).containsEntry("opc", "22".repeat(16));
    }

    @Test
    void aReplacementKeepsWhatTheFileDoesNotState() {
        take("lab", text("amarisoft-ue_db.cfg"), Map.of());
        SubscriberData before = subscribers("lab").get(0);
        take(
                "lab",
                "IMSI,Ki,OPC\n001010000000601," + "11".repeat(16) + "," + "22".repeat(16),
                Map.of("existing", "replace"));
        assertThat(subscribers("lab").get(0).toTextWithSecrets())
                .containsEntry("k", "11".repeat(16))
                .containsAllEntriesOf(before.without(Attributes.K, Attributes.OPC, Attributes.CHANGED)
                        .toTextWithSecrets());
    }

    @Test
    void aBadRowAfterSeveralBatchesLeavesNothing() {
        String rows = IntStream.range(0, 2500)
                .mapToObj(
                        i -> new Imsi("001010000000000").plus(i) + "," + "11".repeat(16) + "," + "22".repeat(16) + "\n")
                .collect(joining());

        assertThatThrownBy(() -> take("lab", "IMSI,Ki,OPC\n" + rows + "001019999999999,00,00\n", Map.of()))
                .hasMessageContaining("line 2502");

        assertThat(folder.resolve("lab/staging")).isEmptyDirectory();
        assertThat(subscribers("lab")).isEmpty();
        assertThat(take("lab", "IMSI,Ki,OPC\n" + rows, Map.of()).summary().added())
                .isEqualTo(2500);
    }

    @Test
    void aStoredSqnRisesButFallsOnlyWhenAsked() {
        String high = text(SRSRAN).replace("000000001000", "000000002000");
        take("lab", text(SRSRAN), Map.of());
        take("lab", high, Map.of());

        assertThat(take("lab", text(SRSRAN), Map.of()).summary()).isEqualTo(new Intake.Summary(0, 0, 3, 1, 0));
        assertThat(subscribers("lab").get(0).toTextWithSecrets()).containsEntry("sqn", "000000002000");
        take("lab", text(SRSRAN), Map.of("allowLowerSqn", "true"));
        assertThat(subscribers("lab").get(0).toTextWithSecrets()).containsEntry("sqn", "000000001000");
    }

    @Test
    void otherKeysReplaceASubscriberOnlyWhenAskedAndKeepItsSqn() {
        String rekeyed = text(SRSRAN).replace("bb3b3314", "00000000").replace("000000001000", "000000000000");
        take("lab", text(SRSRAN), Map.of());

        assertThatThrownBy(() -> take("lab", rekeyed, Map.of())).hasMessageContaining("--replace");
        take("lab", rekeyed, Map.of("existing", "replace"));

        assertThat(subscribers("lab").get(0).toTextWithSecrets())
                .containsEntry("k", "0000000020f35379e3e4eed8e977ef23")
                .containsEntry("sqn", "000000001000");
    }

    @Test
    void anExportRoundTripsAndHoldsNoFormula() {
        SAMPLES.forEach(sample -> take("lab", text(sample), Map.of()));
        Map<String, String> odd = Map.of(
                "imsi",
                "310260123",
                "mncLength",
                "3",
                "impi",
                "=1+\"ü\";'@x",
                "impus",
                "tel:+1;=2,sip:a@b",
                "algorithm",
                "tuak",
                "k",
                "11".repeat(32),
                "opc",
                "22".repeat(32),
                "gba",
                "u",
                "keyLifetime",
                "60");
        administer("lab", administration -> administration.add(new Fields(odd)));

        String export =
                Export.header() + subscribers("lab").stream().map(Export::row).collect(joining());
        take("copy", export, Map.of());

        assertThat(export).doesNotContainPattern("(?m)(^|[,;])\"?[=+@-]");
        Function<SubscriberData, Map<String, String>> timeless =
                subscriber -> subscriber.without(Attributes.CHANGED).toTextWithSecrets();
        assertThat(subscribers("copy"))
                .map(timeless)
                .hasSize(15)
                .isEqualTo(subscribers("lab").stream().map(timeless).toList());
    }

    @Test
    void anExportOfAnEarlierReleaseImportsUnchanged() {
        Import done = take("lab", text("export-format-2.csv"), Map.of());

        assertThat(done.notes()).isEmpty();
        assertThat(Export.header()
                        + subscribers("lab").stream().map(Export::row).collect(joining()))
                .isEqualTo(text("export-format-2.csv"));
    }

    @ParameterizedTest
    @MethodSource("readableSamples")
    void aSecondImportChangesNothing(String sample) {
        int added = take("lab", text(sample), Map.of()).summary().added();

        assertThat(take("lab", text(sample), Map.of()).summary()).isEqualTo(new Intake.Summary(0, 0, added, 0, 0));
    }

    @Test
    void aKeyInTheWrongColumnIsHiddenFromTheLabsOwnRefusalToo() {
        assertThatThrownBy(() -> take("lab", text("imsi,k,opc,gba~$I,$K,$C,$K"), Map.of()))
                .hasMessageContaining("line 2: gba: ")
                .message()
                .doesNotContain(Samples.K);
    }

    private static String asExpected(SubscriberData subscriber) {
        Map<String, String> fields = subscriber.toTextWithSecrets();
        String res = fields.containsKey("opc")
                ? AlgorithmFields.of(subscriber)
                        .f2345(new Rand(hex("000102030405060708090a0b0c0d0e0f")))
                        .res()
                        .toHex()
                : "";
        return Stream.of("imsi", "algorithm", "k", "opc", "amf", "sqn")
                .map(name -> fields.getOrDefault(name, ""))
                .collect(joining(",", "", "," + res));
    }

    private List<Map<String, String>> read(byte[] content) {
        return Samples.read(folder, content, Map.of()).subscribers();
    }

    private Import take(String lab, String content, Map<String, String> options) {
        return administer(
                lab, administration -> take(administration, Samples.save(folder, content.getBytes(UTF_8)), options));
    }

    private static Import take(Administration administration, Path file, Map<String, String> options) {
        try (Intake intake = administration.intake(new Fields(Map.of("existing", "merge")).plus(options))) {
            return Import.run(file, intake, new Fields(Map.of()), Plmn.TEST, Reading.ShortImsis.REFUSE, count -> {});
        }
    }

    private List<SubscriberData> subscribers(String lab) {
        return administer(lab, administration -> administration.list("", 100, true));
    }

    private <T> T administer(String name, Function<Administration, T> work) {
        return new TestStores(folder.resolve(name)).administer(work);
    }
}

package org.gbalab.lab.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gbalab.lab.internal.TestLab.IMSI;
import static org.gbalab.protocol.Octets.hex;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import org.gbalab.actors.internal.Randomness;
import org.gbalab.auc.internal.Subscription;
import org.gbalab.lab.internal.admin.Administration;
import org.gbalab.lab.internal.check.CardCheck;
import org.gbalab.lab.internal.check.Row;
import org.gbalab.lab.internal.diagnosis.Knowledge;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.gba.TerminalId;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.apdu.CardLink;
import org.gbalab.protocol.internal.apdu.CommandApdu;
import org.gbalab.protocol.internal.apdu.Instruction;
import org.gbalab.ue.internal.card.ApduLog;
import org.gbalab.uicc.internal.CardStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CardCheckTest {
    private final LabFolder folder;
    private final List<Octets> commands = new ArrayList<>();

    CardCheckTest(@TempDir Path path) {
        folder = new LabFolder(path);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "base = latest | 16",
                "base = rel8 | 16",
                "base = rel6 | 12",
                "base = rel5 | 6",
                "base = usim-only | 8",
                "card.security-attributes = compact | 16",
                "card.security-attributes = expanded | 16",
                "card { response-chunk = 5, toolkit-pending = true } | 16",
                "card.vague-length = true | 16",
                "pins.universal = \"9999\" | 16"
            })
    void aGoodCardPasses(String profile, int keyChecks) {
        List<Row> rows = check(Map.of("profileText", profile), (command, answer) -> answer);
        assertThat(failures(rows)).isEmpty();
        assertThat(rows)
                .filteredOn(row -> row.name().matches("[IU]SIM .*") && row.result() == Row.Result.PASS)
                .hasSize(keyChecks)
                .allMatch(row -> !row.apdus().isEmpty() && !row.clause().isEmpty());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "profileText | isim.files.WebRTCURI = absent | ADF_ISIM/EF_WebRTCURI: missing, but needed by service 20",
                "profileText | isim.files.NAFKCA = default | ADF_ISIM/EF_NAFKCA: holds no value",
                "profileText | isim.files.P-CSCF = \"hex:800301c000\" | ADF_ISIM/EF_P-CSCF: EF_P-CSCF: a P-CSCF address of type 1 cannot have 2 bytes",
                "profileText | usim.files.AD = \"000000\" | ADF_USIM/EF_AD: the MNC length must be 2 or 3",
                "profileText | applications = [other] | applications: EF_DIR lists neither",
                "profileText | applications = [isim], card.sqn-check = false | ISIM resynchronisation: the card does not answer a replayed challenge with AUTS",
                "profileText | applications = [isim], policy.deny = [{ uicc-app = platform }] | ISIM Ks_local: the card's policy",
                "cardMacHash | sha256 | ISIM MAC* hash: the card uses sha256",
                "cardOp | 02020202020202020202020202020202 | ISIM keys: OP and OPc are mixed up",
                "cardK | 00000000000000000000000000000000 | ISIM keys: the card refuses the AuC's MAC",
                "pin | 4711 | ADF_ISIM selection and PIN: the card needs its PIN"
            })
    void aBrokenCardFailsTheRightRow(String field, String value, String failure) {
        assertThat(failures(check(
                        new Fields(Map.of("profileText", "applications = [isim]"))
                                .plus(Map.of(field, value))
                                .toMap(),
                        (command, answer) -> answer)))
                .singleElement()
                .asString()
                .startsWith(failure);
    }

    @Test
    void oneBadRecordFailsOnlyItsFile() {
        assertThat(failures(check(
                        Map.of(
                                "profileText",
                                "applications = [isim], mf.files.DIR = [\"610451023f00\", \"61184F10A0000000871004FFFFFFFF890000010050044953494D\"], isim.aid = A0000000871004FFFFFFFF8900000100"),
                        (command, answer) -> answer)))
                .singleElement()
                .asString()
                .startsWith("MF/EF_DIR");
    }

    @Test
    void aFileThatAnyoneCanWriteFails() {
        String open = "\"8001039000\"";
        List<String> failures = failures(check(
                Map.of("profileText", "isim.files.ARR = [" + String.join(",", Collections.nCopies(7, open)) + "]"),
                (command, answer) -> answer));
        assertThat(failures)
                .contains(
                        "ADF_ISIM/EF_IMPI: read is always, but should be PIN 01; update is always, but should be ADM1");
    }

    @ParameterizedTest
    @CsvSource({"dd, ISIM GBA_U bootstrapping", "de, ISIM NAF derivation"})
    void aWrongKeyFailsItsRow(String marker, String row) {
        BinaryOperator<Octets> flip = (command, answer) ->
                command.get(1) == 0x88 && command.slice(5).startsWith(hex(marker)) && answer.get(0) == 0xDB
                        ? answer.xor(Octets.ofNumber(0x010000, answer.length()))
                        : answer;
        assertThat(failures(check(Map.of("profileText", "applications = [isim]"), flip)))
                .singleElement()
                .asString()
                .startsWith(row);
    }

    @Test
    void itNeverJumpsTheSqnOrSendsACodeOrWritesMoreThanTheFlowNeeds() {
        check(Map.of("sqn", "000100000000", "cardSqn", "000000001000"), (command, answer) -> answer);
        try (CardStore cards = folder.openCards()) {
            assertThat(cards.find(IMSI).orElseThrow().sqns().highest().seq()).isEqualTo(0x1000 / 32 - 1 + 4);
        }
        assertThat(commands)
                .map(command -> CommandApdu.parse(command).instruction().orElseThrow())
                .containsOnly(
                        Instruction.SELECT,
                        Instruction.STATUS,
                        Instruction.READ_BINARY,
                        Instruction.READ_RECORD,
                        Instruction.RETRIEVE_DATA,
                        Instruction.AUTHENTICATE,
                        Instruction.AUTHENTICATE_ODD,
                        Instruction.UPDATE_BINARY);
        assertThat(commands)
                .filteredOn(command -> command.get(1) == Instruction.UPDATE_BINARY.code())
                .as("EF_GBABP of each application")
                .hasSize(2);
    }

    private List<Row> check(Map<String, String> subscriber, BinaryOperator<Octets> tamper) {
        Fields added = Administration.using(
                folder,
                LabSettings.read(folder, Map.of(), false),
                administration -> administration.show(
                        administration
                                .add(TestLab.subscriber(subscriber).plus(Map.of("gba", "u")))
                                .required("imsi", Imsi::new),
                        true));
        Knowledge knowledge =
                new Knowledge(impi -> Optional.of(Subscription.read(added)), imsi -> Optional.empty(), List::of);
        try (CardStore cards = folder.openCards();
                CardLink card = cards.insert(IMSI, new Randomness())) {
            CardLink watched = new TamperedCard(card, (command, answer) -> {
                commands.add(command);
                return tamper.apply(command, answer);
            });
            return new CardCheck(new ApduLog(watched, false), TestLab.NO_PIN, knowledge, new TerminalId(Octets.of(1)))
                    .run();
        }
    }

    private static List<String> failures(List<Row> rows) {
        return rows.stream()
                .filter(row -> row.result() == Row.Result.FAIL)
                .map(row -> row.name() + ": " + row.detail())
                .toList();
    }
}

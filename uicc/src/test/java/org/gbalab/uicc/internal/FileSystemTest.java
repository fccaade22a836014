package org.gbalab.uicc.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gbalab.uicc.internal.TestCard.ADM;
import static org.gbalab.uicc.internal.TestCard.ISIM;
import static org.gbalab.uicc.internal.TestCard.USIM;
import static org.gbalab.uicc.internal.TestCard.apdu;
import static org.gbalab.uicc.internal.TestCard.text;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FileSystemTest {
    private static final String FIRST_ISIM = "8410a0000000871004ffffffff8900000100 9000";
    private static final String SECOND_ISIM = "8410a0000000871004ffffffff8900000200 9000";

    private final TestCard card = new TestCard("");

    @Test
    void theAtrOffersT0AndFourChannels() {
        assertThat(card.atr()).isEqualTo("3b9795801fc78031e073fe211bbc");
    }

    @Test
    void fcpsHaveTheirObjectsInOrder() {
        TestCard.withPin("")
                .expectFetched(
                        "00A40004023F00",
                        "6223 82027821 83023F00 A506800171870101 8A0105 8B032F0605 C6099001C083010183010A 9000")
                .expectFetched("00A40004022FE2", "6217 82024121 83022FE2 8A0105 8B032F0604 8002000A 880110 9000")
                .expectFetched("00A40004022F00", "621A 82054221002604 83022F00 8A0105 8B032F0601 80020098 8801F0 9000")
                .expectFetched(
                        "00A4040407A0000000871004",
                        "622C 82027821 8410A0000000871004FFFFFFFF8900000100 8A0105 8B032F0605 C60C9001E083010183018183010A 9000")
                .expectFetched("00A40004026F02", "6217 82024121 83026F02 8A0105 8B036F0602 80020080 880110 9000");
    }

    @Test
    void t0DeliversDataInTwoSteps() {
        card.expect("00A40004022FE2", "6119")
                .expect("00C0000000", "6C19")
                .expect("00C0000002", "6217 6117")
                .ok("80C0000017")
                .expect("00C0000001", "6F00")
                .expect("00B0000000", "6C0A")
                .expect("00B000000A", "98000101000000000062 9000")
                .expect("00B0000802", "0062 9000")
                .expect("00B0000A01", "6B00")
                .expect("00A40004022FE200", "6119")
                .expect("80F2000C", "9000")
                .expect("00C0000019", "6F00");
    }

    @Test
    void nonsenseGetsItsStatusWord() {
        card.expect("00A4", "6700")
                .expect("00A4000C053F00", "6700")
                .expect("00D60000FF" + "00".repeat(257), "6700")
                .expect("A0A40000023F00", "6E00")
                .expect("80A4000C023F00", "6E00")
                .expect("0CA4000C023F00", "6882")
                .expect("00EE000000", "6D00")
                .expect("00A40000023F00", "6A86")
                .expect("00B0000001", "6986")
                .expect("01A4000C023F00", "6881")
                .expect("00A4000C021234", "6A82");
    }

    @Test
    void filesAreFoundByFidPathAndSfi() {
        card.expect("00A4000C027FFF", "6A82")
                .ok(ISIM)
                .expect("00A4000C022FE2", "6A82")
                .expect("00A4000C027F10", "6A82")
                .expect("00B0830003", "000000 9000")
                .expect("00B0000101", "00 9000")
                .ok(
                        "00A4080C047F106FE5",
                        "00A4000C027F10",
                        "00A4030C",
                        "00A4010C027F10",
                        "00A4000C",
                        "00A4090C047F106FE5",
                        "00A4080C047FFF6F02")
                .expect("00B0000002", "801F 9000")
                .expect("00B2010400", "6981")
                .expect("00B0900001", "6A82")
                .ok("00A4000C023F00")
                .expect("00A4010C022FE2", "6A82")
                .expect("00A4030C", "6A82");
    }

    @Test
    void theLastSelectedIsimIsRememberedAcrossPowerOff() {
        TestCard two = new TestCard("applications = [isim, usim, second-isim]");
        two.expect("00A4040E07A0000000871004", "6A82")
                .ok(ISIM)
                .expectFetched("80F2000100", FIRST_ISIM)
                .ok("00A4040E07A0000000871004")
                .expectFetched("80F2000100", SECOND_ISIM)
                .expect("00A4040E07A0000000871004", "6A82")
                .ok("00A4040F07A0000000871004", USIM)
                .powerCycle()
                .ok("00A4040D07A0000000871004")
                .expectFetched("80F2000100", FIRST_ISIM)
                .ok("00A4044C07A0000000871004")
                .expect("00A4000C027FFF", "6A82");
    }

    @Test
    void theRecordPointerMovesOnlyOnSuccess() {
        TestCard names = new TestCard("isim.files.NAFKCA = [a, b, ab]")
                .ok(ISIM, "00A4000C026FDD")
                .expect("00B2000480", "6A83")
                .expect("00B2000200", "6C80");
        assertThat(Stream.of("0002", "0002", "0304", "0004", "0003", "0003", "0004")
                        .map(p1p2 -> names.send("00B2" + p1p2 + "80").replaceAll("(ff)*9000", "")))
                .containsExactly("800161", "800162", "80026162", "800162", "800161", "6a83", "800161");
    }

    @Test
    void recordsCanBeSearched() {
        new TestCard("isim.files.NAFKCA = [a, b, ab]")
                .ok(ISIM, "00A4000C026FDD")
                .expectFetched("00A201040162", "0203 9000")
                .expectFetched("00A2000603 060061", "03 9000")
                .expectFetched("00A203050161", "0301 9000")
                .expectFetched("00A2010603 040362", "03 9000")
                .expectFetched("00A2010603 0C6162", "03 9000")
                .expect("00A201040163", "6282");
    }

    @Test
    void updatesNeedTheirConditionAndTheRightLength() {
        String record = "8001" + text("x") + "ff".repeat(125);
        card.ok(ISIM)
                .expect(apdu("00DC0224", record), "6982")
                .ok(ADM)
                .expect("00DC022401 80", "6700")
                .ok(apdu("00DC0224", record))
                .expect("00D6830202 0000", "6700")
                .ok("00A4080C022FE2")
                .expect("00D6000001 00", "6982")
                .powerCycle()
                .ok(ISIM)
                .expect("00B2022480", record + "9000");
    }

    @Test
    void accessFollowsWhatEfArrSaysNow() {
        card.ok(ISIM, ADM, "00B0820001", apdu("00DC0234", "8001019700" + "ff".repeat(43)))
                .expect("00B0820001", "6982")
                .ok("00B0830001", apdu("00DC0134", "800101A406" + "ff".repeat(43)))
                .expect("00B0830001", "6982");
        new TestCard("isim.files.ARR = absent").ok(ISIM, ADM).expect("00B0830001", "6982");
    }

    @Test
    void aDeactivatedFileAllowsOnlySelectAndActivate() {
        card.ok(ISIM)
                .expect("00040000026F02", "6982")
                .ok(ADM, "00040000026F02")
                .expect("00B0000001", "6984")
                .expect("00A40004026F02", "6283")
                .expect("00C0000000", "6C19")
                .expect("00C0000019", "6217 82024121 83026F02 8A0104 8B036F0602 80020080 880110 9000")
                .ok("00440000", "00B0000001");
    }

    @Test
    void theServiceTableGatesFiles() {
        card.ok(ISIM, "00A4000C026FFA", ADM, "00D6870201 00")
                .expect("00A4000C026FFA", "6A82")
                .expect("00A4000C026F08", "6A82");
        new TestCard("base = rel5").ok(ISIM).expect("00B0810002", "07FF 9000").expect("00A4000C026F07", "6A82");
    }

    @Test
    void berTlvFilesTakeAndGiveObjectsInBlocks() {
        String big = "8182012C" + "ab".repeat(300);
        card.ok(ISIM, "00A4000C026FF8")
                .expect("80DB008003 800100", "6982")
                .ok(ADM, "80DB008003 800100")
                .expect("80CB008001 81", "6A88")
                .expect(apdu("80DB0080", big.substring(0, 400)), "63F1")
                .expect(apdu("80DB0000", big.substring(400)), "9000")
                .expectFetched("80CB008001 5C", "5C028081 9000")
                .expect("80CB008001 81", "62F1")
                .expect("80C0000000", big.substring(0, 512) + "9000")
                .expectFetched("80CB000000", big.substring(512) + "9000")
                .expectFetched("80CB004000", big.substring(512) + "9000")
                .expect("80CB000000", "6985")
                .ok("80DB008001 81")
                .expectFetched("80CB008001 5C", "5C0180 9000")
                .expect("80DB008002 4F00", "6A80");
    }

    @Test
    void channelsHaveTheirOwnSelection() {
        card.ok(ISIM)
                .expect("0070000000", "6C01")
                .expect("0070000001", "01 9000")
                .expect("01B0820002", "9800 9000")
                .expect("00B0820002", "801F 9000")
                .ok("01A4040C07A0000000871002")
                .expect("0170000001", "02 9000")
                .expect("02B0870009", "080910101032547698 9000")
                .expect("0070000300", "9000")
                .expect("0070000001", "6A81")
                .ok("00708001")
                .expect("01B0820002", "6881")
                .expect("00708000", "6A86");
        new TestCard("card.logical-channels = 6")
                .ok("0070000001", "0070000001", "0070000001")
                .expect("0070000001", "6A81")
                .ok("80AA000004 A9028100")
                .expect("0070000001", "04 9000")
                .ok("40B0820002");
        new TestCard("card.logical-channels = 1").expect("0070000001", "6881");
    }

    @Test
    void getChallengeAndTerminalProfileAreAnswered() {
        card.expect("0084000003", "5A5A5A 9000").expect("8010000002 FFFF", "9000");
    }

    @Test
    void aProfileThatCannotBeUsedSaysWhy() {
        assertThatThrownBy(() -> new TestCard("card.locl-keys = 2"))
                .hasMessageContaining("test: 1")
                .hasMessageEndingWith("did you mean card.local-keys?");
        assertThatThrownBy(() -> new TestCard("isim.files.IMPO = x"))
                .hasMessageEndingWith("did you mean isim.files.IMPI?");
        assertThatThrownBy(() -> new TestCard("isim.files.SMSS = xy"))
                .hasMessageStartingWith("EF_SMSS: character 1 is not a hex digit");
        assertThatThrownBy(() -> new TestCard("base = rel7"))
                .hasMessageContaining("latest, rel5, rel6, rel8, usim-only");
        assertThatThrownBy(() -> new TestCard("include \"other.conf\""))
                .hasMessageContaining("include is not supported");
    }
}

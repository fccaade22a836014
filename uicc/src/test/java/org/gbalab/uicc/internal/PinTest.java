package org.gbalab.uicc.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gbalab.uicc.internal.TestCard.ISIM;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PinTest {
    private static final String RIGHT = "31313131FFFFFFFF";
    private static final String WRONG = "39393939FFFFFFFF";
    private static final String PUK = "3132333435363738";
    private static final String READ_IMPI = "00B0820001";

    private final TestCard card = TestCard.withPin("").ok(ISIM);

    @Test
    void thePinGuardsFilesAndAuthenticateUntilPowerOff() {
        card.expect(READ_IMPI, "6982")
                .expect("0088008101 00", "6982")
                .ok("0020000108" + RIGHT, READ_IMPI)
                .powerCycle()
                .ok(ISIM)
                .expect(READ_IMPI, "6982");
    }

    @Test
    void triesAreCountedAcrossPowerOffAndRefilledByThePuk() {
        card.expect("00200001", "63C3")
                .expect("0020000108" + WRONG, "63C2")
                .powerCycle()
                .expect("0020000100", "63C2")
                .expect("0020000108" + WRONG, "63C1")
                .expect("0020000108" + WRONG, "63C0")
                .expect("0020000108" + RIGHT, "6983")
                .expect("002C000110" + WRONG + WRONG, "63C9")
                .powerCycle()
                .expect("002C0001", "63C9")
                .ok("002C000110" + PUK + WRONG, ISIM, READ_IMPI)
                .expect("002C0001", "63CA")
                .expect("00200001", "63C3")
                .ok("0020000108" + WRONG);
    }

    @Test
    void tenWrongPuksAreFinal() {
        IntStream.range(0, 10).forEach(i -> card.expect("002C000110" + WRONG + RIGHT, "63C" + (9 - i)));
        card.expect("002C000110" + PUK + RIGHT, "6983");
    }

    @Test
    void thePinCanBeChangedDisabledAndEnabled() {
        card.expect("0024000110" + RIGHT + "3132FFFFFFFFFFFF", "6A80")
                .ok("0024000110" + RIGHT + WRONG)
                .expect("0028000108" + WRONG, "6985")
                .ok("0026000108" + WRONG)
                .powerCycle()
                .ok(ISIM, READ_IMPI)
                .expect("0020000108" + WRONG, "6984")
                .ok("0028000108" + WRONG)
                .powerCycle()
                .ok(ISIM)
                .expect(READ_IMPI, "6982");
    }

    @Test
    void otherKeysAreKnownOnlyWhereTheyBelong() {
        card.ok("0020008108 35363738FFFFFFFF")
                .expect(READ_IMPI, "6982")
                .expect("0020000204 31313131", "6A88")
                .expect("0020000104 31313131", "6700")
                .expect("0026000A08 3838383838383838", "6985")
                .expect("0026910108" + RIGHT, "6985")
                .ok("00A4000C023F00")
                .expect("00200081", "6A88");
    }

    @Test
    void theUniversalPinCanStandIn() {
        TestCard universal = TestCard.withPin("pins.universal = \"9999\"")
                .ok(ISIM, "0020001108" + WRONG)
                .expect(READ_IMPI, "6982")
                .ok("0026910108" + RIGHT)
                .powerCycle()
                .ok(ISIM)
                .expect(READ_IMPI, "6982");
        assertThat(universal.fetch("80F2000000")).endsWith("c612900170830101830181950108830111" + "83010a9000");
        assertThat(universal.fetch("00A40004026F02")).contains("8b036f0609");
        universal.ok("0020001108" + WRONG, READ_IMPI);
    }
}

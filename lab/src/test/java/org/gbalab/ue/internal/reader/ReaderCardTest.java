package org.gbalab.ue.internal.reader;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gbalab.protocol.Octets.hex;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReaderCardTest {
    @ParameterizedTest
    @CsvSource({
        "00a40004023f00, 00a40004023f0000",
        "00a4000c023f00, 00a4000c023f00",
        "00a40004023f0000, 00a40004023f0000",
        "0020000100, 00200001",
        "00b0000000, 00b0000000",
        "008980860173, 008980860173",
        "0089a08600, 0089a08600"
    })
    void underT1ACommandHasLeOnlyIfItExpectsData(String t0, String t1) {
        assertThat(ReaderCard.forT1(hex(t0)).toHex()).isEqualTo(t1);
    }
}

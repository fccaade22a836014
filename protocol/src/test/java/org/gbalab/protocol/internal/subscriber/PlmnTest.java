package org.gbalab.protocol.internal.subscriber;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.gba.Imsi;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlmnTest {
    @ParameterizedTest
    @CsvSource({
        "999-70, mnc070.mcc999, 999709990000001",
        "99970, mnc070.mcc999, 999709990000001",
        "310-410, mnc410.mcc310, 310410999000001",
        "001/001, mnc001.mcc001, 001001999000001"
    })
    void namesAndImsisFollowFromTheCodes(String text, String labels, String imsi) {
        assertThat(Plmn.parse(text).labels()).isEqualTo(labels);
        assertThat(Plmn.parse(text).imsi("999", 1)).hasToString(imsi);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "1-1", "999-7", "999-7000", "99-970", "abc-de"})
    void anythingElseIsRefused(String text) {
        assertThatThrownBy(() -> Plmn.parse(text))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("999-70");
    }

    @ParameterizedTest
    @CsvSource({
        "001-01, 310410000000001, 3",
        "001-01, 302720000000001, 3",
        "001-01, 999700000000001, 2",
        "999-700, 999700000000001, 3",
        "310-410, 262010000000001, 2",
        "310-26, 310260000000001, 2"
    })
    void theHomeNetworkDecidesAnMncsLengthAndOtherwiseTheCountry(String home, String imsi, int length) {
        assertThat(Plmn.parse(home).mncLengthOf(new Imsi(imsi))).isEqualTo(length);
    }
}

package org.gbalab.lab.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import java.util.Optional;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.apdu.Pin;
import org.gbalab.protocol.internal.files.Application;
import org.gbalab.ue.Ue;
import org.gbalab.ue.internal.Me;
import org.gbalab.ue.internal.card.PinPad;
import org.gbalab.uicc.internal.memory.CardMemory;
import org.junit.jupiter.api.Test;

class SubscriberSetTest {
    @Test
    void theCardKeepsItsPinAndProfileEvenWhenItFollowsTheAuc() {
        try (TestLab lab = new TestLab(Map.of(), Map.of("pin", "4711", "profile", "usim-only"))) {
            CardMemory before = lab.runtime.cards().find(TestLab.IMSI).orElseThrow();

            change(lab, Map.of("amf", "9001", "k", "33".repeat(16)));
            assertThat(lab.runtime
                            .cards()
                            .find(TestLab.IMSI)
                            .map(card -> card.fixed().algorithm()))
                    .contains(before.fixed().algorithm());

            change(lab, Map.of("gba", "u", "updateCard", "true"));
            assertThat(TestLab.failureOf(lab.runtime.withUe(TestLab.IMSI, Ue::bootstrap)))
                    .contains("PIN");
            Me me = lab.runtime.ue(TestLab.IMSI, new PinPad(Optional.of(Pin.ofDigits("4711")), false));
            assertThat(me.bootstrap().orElseThrow().mode()).isEqualTo(GbaMode.U);
            assertThat(me.switchOn().orElseThrow().application()).isEqualTo(Application.USIM);

            assertThatThrownBy(() -> change(lab, Map.of("amf", "8000", "pin", "1234")))
                    .hasMessageContaining("in use");
            assertThat(lab.runtime
                            .subscription(TestLab.IMPI)
                            .orElseThrow()
                            .amf()
                            .toHex())
                    .isEqualTo("9001");
        }
    }

    private static void change(TestLab lab, Map<String, String> fields) {
        lab.runtime.administer(administration -> administration.change(TestLab.IMSI, new Fields(fields)));
    }
}

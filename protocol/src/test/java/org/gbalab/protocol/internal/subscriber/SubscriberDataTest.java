package org.gbalab.protocol.internal.subscriber;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gbalab.protocol.internal.subscriber.Attributes.IMPI;
import static org.gbalab.protocol.internal.subscriber.Attributes.MNC_LENGTH;

import java.util.Map;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.internal.Fields;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SubscriberDataTest {
    private static final String KEY = "465b5ce8b199b49faa5f0a2ee238a6bc";
    private static final String OTHER_KEY = "cd63cb71954a9f4e48a5994e37a02baf";

    @Test
    void anAttributeIsSecretUnlessItSaysOtherwise() {
        Attribute<Integer> added =
                Attribute.named("added", Notation.integer(0, 9)).build();
        SubscriberData data = parse("imsi", "001010000000001").with(added, 7);

        assertThat(data.toTextWithSecrets()).containsEntry("added", "7");
        assertThat(data.toText()).containsOnlyKeys("imsi");
        assertThat(data.toString()).doesNotContain("added");
    }

    @Test
    void keysAndCodesAreSecret() {
        assertThat(Attributes.names(Attribute::isSecret))
                .contains(
                        "k", "op", "opc", "r", "c", "pin", "pin1", "puk1", "pin2", "puk2", "adm1", "cardK", "cardOp",
                        "cardOpc");
    }

    @ParameterizedTest
    @ValueSource(strings = {"k", "op", "opc", "cardK", "pin", "adm1"})
    void aMistypedSecretIsNotQuoted(String name) {
        assertThatThrownBy(() -> parse(name, KEY + "zz"))
                .isInstanceOf(BadInputException.class)
                .hasMessageNotContaining(KEY.substring(0, 8));
    }

    @Test
    void aDefaultFollowsFromWhatIsStatedButIsNotStatedItself() {
        SubscriberData data = parse("imsi", "310410000000001");

        assertThat(data.get(IMPI).domain()).isEqualTo("ims.mnc410.mcc310.3gppnetwork.org");
        assertThat(data.with(MNC_LENGTH, 2).get(IMPI).domain()).isEqualTo("ims.mnc041.mcc310.3gppnetwork.org");
        assertThat(data.stated(IMPI)).isEmpty();
    }

    @Test
    void theCardsOwnOpReplacesTheAucsOpc() {
        SubscriberData card =
                parse("opc", KEY).plus(Map.of("cardOp", OTHER_KEY)).onCard();

        assertThat(card.toTextWithSecrets()).containsEntry("op", OTHER_KEY).doesNotContainKey("opc");
    }

    @ParameterizedTest
    @ValueSource(strings = {"colour", "changed"})
    void aUserCanGiveOnlyWhatIsSettable(String name) {
        assertThatThrownBy(() -> parse(name, "2026-01-01T00:00:00Z"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(name);
    }

    private static SubscriberData parse(String name, String text) {
        return SubscriberData.parse(new Fields(Map.of(name, text)));
    }
}

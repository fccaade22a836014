package org.gbalab.subscribers.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.gbalab.auc.internal.Subscription;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.subscriber.Plmn;
import org.gbalab.protocol.internal.subscriber.SubscriberData;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SubscriberChangeTest {
    private static final Map<String, String> ALICE = Map.of(
            "imsi",
            "001010000000001",
            "k",
            "11".repeat(16),
            "opc",
            "22".repeat(16),
            "sqn",
            "400",
            "keyLifetime",
            "60",
            "msisdn",
            "1");

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "amf | 9001 | amf | 9001",
                "keyLifetime | 10m | keyLifetime | 600",
                "keyLifetime | '' | keyLifetime |",
                "gba | u | gba, uss | u 2,6",
                "mncLength | 3 | impi, mncLength | 001010000000001@ims.mnc010.mcc001.3gppnetwork.org 3",
                "algorithm | xor | algorithm, opc | xor",
                "msisdn | '' | impus | sip:001010000000001@ims.mnc001.mcc001.3gppnetwork.org"
            })
    void onlyWhatIsNamedChangesWithWhatFollowedFromIt(
            String field, String value, String changed, @Nullable String values) {
        Subscription old = Enrolment.subscriptionOf(SubscriberData.parse(new Fields(ALICE)), Plmn.TEST);

        Map<String, String> after = SubscriberChange.parse(new Fields(Map.of(field, value)))
                .applyTo(old)
                .write();

        List<String> different = old.write().keySet().stream()
                .filter(name -> !Objects.equals(old.write().get(name), after.get(name)))
                .toList();
        assertThat(different).isEqualTo(Text.split(changed, ','));
        assertThat(different.stream().map(after::get).filter(Objects::nonNull))
                .containsExactlyElementsOf(Text.words(Objects.toString(values, "")));
    }

    @ParameterizedTest
    @CsvSource({
        "imsi, 001010000000002, cannot change",
        "keyLifetime, 10 weeks, 600 or 10m",
        "profile, rel6, no field",
        "updateCard, false, at least one"
    })
    void whatCannotBeDoneIsRefused(String field, String value, String cause) {
        assertThatThrownBy(() -> SubscriberChange.parse(new Fields(Map.of(field, value))))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }
}

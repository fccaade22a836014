package org.gbalab.subscribers.internal.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gbalab.subscribers.internal.transfer.Samples.IMSI;
import static org.gbalab.subscribers.internal.transfer.Samples.text;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.gbalab.auc.internal.Subscription;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.subscriber.Plmn;
import org.gbalab.subscribers.internal.Administration;
import org.gbalab.subscribers.internal.Intake;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The public identities that a phone number gives, also to a subscriber who is there already. */
class MsisdnImportTest {
    private static final String DOMAIN = "@ims.mnc001.mcc001.3gppnetwork.org";
    private static final String TEMPORARY = "sip:" + IMSI + DOMAIN;
    private static final String TABLE = "imsi,k,opc,msisdn~$I,$K,$C,";

    private final Path folder;

    MsisdnImportTest(@TempDir Path folder) {
        this.folder = folder;
    }

    @Test
    void aNumberGivesFourIdentitiesAfterTheTemporaryOne() {
        take("open5gs-msisdn.json", Map.of());
        List<String> expected = List.of(
                TEMPORARY,
                "sip:15550100001" + DOMAIN,
                "sip:+15550100001" + DOMAIN,
                "tel:15550100001",
                "tel:+15550100001");

        Subscription stored = stored();
        assertThat(stored.imsProfile(stored.impi()).usable())
                .as("for the registrar")
                .isEqualTo(expected);
        assertThat(stored.gba()
                        .toGuss(stored.impi(), Optional.empty())
                        .ussList()
                        .get(0)
                        .uids())
                .as("for a NAF")
                .isEqualTo(expected);
    }

    @Test
    void aSubscriberWhoIsThereGainsTheNumberOnceAndKeepsEverythingElse() {
        take("imsi,k,opc,sqn,impi,impus~$I,$K,$C,20,jo@lab.test,sip:joe@lab.test", Map.of());

        assertThat(take(TABLE + "155", Map.of())).isEqualTo(new Intake.Summary(0, 0, 1, 0, 1));
        assertThat(take(TABLE + "155", Map.of())).isEqualTo(new Intake.Summary(0, 0, 1, 0, 0));
        assertThat(take(TABLE, Map.of())).isEqualTo(new Intake.Summary(0, 0, 1, 0, 0));
        assertThat(stored().write())
                .containsEntry("impus", "sip:joe@lab.test,sip:155@lab.test,sip:+155@lab.test,tel:155,tel:+155")
                .containsEntry("impi", "jo@lab.test")
                .containsEntry("sqn", "000000000020");
    }

    @Test
    void aFileWithIdentitiesAndANumberAddsTheNumberToThem() {
        take("imsi,k,opc,impus~$I,$K,$C,sip:a@b", Map.of());

        assertThat(take("imsi,k,opc,impus,msisdn~$I,$K,$C,sip:a@b,155", Map.of())
                        .msisdnAdded())
                .isOne();
        assertThat(stored().gba().impus()).startsWith("sip:a@b").hasSize(5);
    }

    @Test
    void anotherNumberReplacesTheStoredOneOnlyWhenAsked() {
        take(TABLE + "155", Map.of());

        assertThatThrownBy(() -> take(TABLE + "166", Map.of()))
                .hasMessageContaining("with another msisdn; use --replace");
        take(TABLE + "166", Map.of("existing", "replace"));

        assertThat(stored().gba().impus())
                .containsExactly(TEMPORARY, "sip:166" + DOMAIN, "sip:+166" + DOMAIN, "tel:166", "tel:+166");
    }

    @Test
    void tooManyNumbersAreRefused() {
        assertThatThrownBy(() -> take("{`imsi`:`$I`,`k`:`$K`,`opc`:`$C`,`msisdn`:[1,2,3,4,5,6,7,8,9]}", Map.of()))
                .hasMessageContaining("line 1: msisdn: a subscriber has at most 8 numbers");
    }

    @Test
    void identitiesThatDoNotFitTheCardAreRefusedInAnyRow() {
        Map<String, String> small = Map.of("profile", "small.conf", "profileText", "isim.sizes.IMPU = 2x128");

        assertThatThrownBy(() -> take(TABLE + "~001010000000002,$K,$C,155", small))
                .hasMessageContaining("EF_IMPU");
        assertThat(take(TABLE, small).added()).isOne();
    }

    private Intake.Summary take(String sample, Map<String, String> options) {
        return administer(administration -> {
            try (Intake intake = administration.intake(new Fields(Map.of("existing", "merge")).plus(options))) {
                return Import.run(
                                save(sample),
                                intake,
                                new Fields(Map.of()),
                                Plmn.TEST,
                                Reading.ShortImsis.REFUSE,
                                count -> {})
                        .summary();
            }
        });
    }

    private Path save(String sample) {
        return Samples.save(folder, text(sample).getBytes(UTF_8));
    }

    private Subscription stored() {
        return Subscription.of(
                administer(administration -> administration.list("", 1, true)).get(0));
    }

    private <T> T administer(Function<Administration, T> work) {
        return new TestStores(folder.resolve("lab")).administer(work);
    }
}

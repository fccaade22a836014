package org.gbalab.lab.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gbalab.lab.internal.TestLab.IMSI;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.gbalab.auc.internal.Auc;
import org.gbalab.auc.internal.Subscription;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.gba.ApplicationPair;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.http.HttpRequest;
import org.gbalab.protocol.internal.subscriber.Plmn;
import org.gbalab.protocol.internal.subscriber.SubscriberData;
import org.gbalab.subscribers.internal.Administration;
import org.gbalab.subscribers.internal.Enrolment;
import org.gbalab.subscribers.internal.Intake;
import org.gbalab.subscribers.internal.LocalAdministration;
import org.gbalab.subscribers.internal.Stores;
import org.gbalab.subscribers.internal.transfer.Import;
import org.gbalab.subscribers.internal.transfer.Reading;
import org.gbalab.ue.Ue;
import org.gbalab.ue.internal.Me;
import org.gbalab.uicc.internal.CardOrder;
import org.gbalab.uicc.internal.CardProfile;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProvisioningTest {
    @AutoClose
    private final TestLab lab = new TestLab(Map.of(), Map.of());

    @Test
    void whileTheAucRunsCommandsGoThroughTheAdminInterfaceAndTakeEffectAtOnce() {
        try (Me me = lab.me()) {
            assertThat(me.bootstrap().orElseThrow().mode()).isEqualTo(GbaMode.ME);
        }
        command(administration -> administration.remove(IMSI));
        assertThat(lab.runtime.cards().find(IMSI)).isEmpty();
        command(administration -> administration.add(TestLab.subscriber(Map.of("gba", "u", "k", "33".repeat(16)))));

        assertThat(lab.me()
                        .establishLocalKey(ApplicationPair.PLATFORM)
                        .orElseThrow()
                        .reused())
                .isFalse();
        assertThatThrownBy(() -> command(administration -> administration.remove(IMSI)))
                .hasMessageContaining("in use");
        assertThat(command(administration -> administration.show(IMSI, false)).toTextWithSecrets())
                .containsEntry("gba", "u")
                .doesNotContainKeys("k", "opc");
    }

    @Test
    void aStoredSubscriberWhoseIdentitiesWouldBeRefusedTodayIsStillThere() {
        Imsi imsi = IMSI.plus(1);
        Fields odd = TestLab.subscriber(
                Map.of("imsi", imsi.digits(), "impi", "jo@exämple.org", "impus", "sip:<b>@example.org"));
        Subscription old = Enrolment.subscriptionOf(SubscriberData.parse(odd), Plmn.TEST);
        lab.runtime.administer(administration -> {
            Stores stores = ((LocalAdministration) administration).stores();
            stores.cards().put(List.of(CardOrder.of(old.toData(), "kc.test")), CardProfile.of(new Fields(Map.of())));
            return stores.subscribers().transact(records -> {
                records.add(old, Instant.EPOCH);
                return true;
            });
        });

        assertThat(listAfter(IMSI.digits()))
                .map(fields -> fields.toText().get("impus"))
                .containsExactly("sip:<b>@example.org");
        try (Me me = lab.runtime.ue(imsi, TestLab.NO_PIN)) {
            assertThat(TestLab.failureOf(me.register(Duration.ofHours(1)))).contains("sip:<b>@example.org");
        }
        command(administration -> administration.remove(imsi));
        assertThat(listAfter(IMSI.digits())).isEmpty();
    }

    @Test
    void anImpiThatIsNoUriRegistersUnderItsOwnImpu() {
        Imsi imsi = IMSI.plus(1);
        lab.add(Map.of("imsi", imsi.digits(), "impi", "<a>\"@example.org", "impus", "sip:a@example.org"));

        assertThat(lab.runtime
                        .withUe(imsi, ue -> ue.register(Duration.ofHours(1)))
                        .orElseThrow()
                        .associatedUris())
                .containsExactly("sip:a@example.org");
    }

    @Test
    void withNoAucTheyOpenTheStoreThemselves() {
        lab.runtime.network().stop(Auc.TYPE);
        command(administration ->
                administration.add(TestLab.subscriber(Map.of("imsi", "001010000000099", "count", "2", "sqn", "1000"))));
        assertThat(listAfter(IMSI.digits()))
                .map(fields ->
                        fields.toText().get("imsi") + " " + fields.toText().get("sqn"))
                .containsExactly("001010000000099 000000001000", "001010000000100 000000001000");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "count | 2 | there is already a subscriber with IMSI 001010000000001",
                "impi | 001010000000001@ims.mnc001.mcc001.3gppnetwork.org | already belongs to IMSI",
                "imsi | 1.01E+12 | imsi: an IMSI is 6 to 15 digits",
                "impi | jo@exämple.org | impi: the domain",
                "impus | sip:<b>@example.org | a SIP header cannot carry its <",
                "k | 0011 | k: K must be 16 bytes",
                "op | 00112233445566778899aabbccddeeff | exactly one of op and opc",
                "pin | 12 | pin: a PIN is 4 to 8 digits",
                "gba | x | gba: \"x\" is not one of me, u",
                "profileText | naf-keys = 0 | naf-keys",
                "sqm | 1 | the nearest is sqn"
            })
    void aBadSubscriberIsRefusedWholeWithItsCause(String field, String value, String cause) {
        Fields request = TestLab.subscriber(Map.of("imsi", "001010000000000")).plus(Map.of(field, value));
        assertThatThrownBy(() -> command(administration -> administration.add(request)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
        assertThat(listAfter("")).hasSize(1);
        assertThat(lab.runtime.cards().find(new Imsi("001010000000000"))).isEmpty();
    }

    @Test
    void theAdminInterfaceNeedsItsToken() {
        HttpRequest list = HttpRequest.of("GET", "localhost", "/subscribers?keys=true");
        assertThat(List.of(list, list.with("Authorization", "Bearer "), list.with("Authorization", "Bearer 00")))
                .map(request -> lab.send("admin", request).status())
                .containsOnly(401);
    }

    private List<SubscriberData> listAfter(String imsi) {
        return command(administration -> administration.list(imsi, 10, false));
    }

    private <T> T command(Function<Administration, T> work) {
        return LabSubscribers.using(lab.runtime.folder(), lab.runtime.context().settings(), work);
    }

    @Test
    void aRunningLabTakesAFileAndItsCardsWorkAtOnce(@TempDir Path folder) throws IOException {
        String cards = "IMSI,Ki,OPC,PIN1\n001010000000102," + "11".repeat(16) + "," + "22".repeat(16) + ",2580\n";
        Path file = Files.writeString(folder.resolve("cards.csv"), cards);
        command(administration -> {
            try (Intake intake = administration.intake(new Fields(Map.of()))) {
                return Import.run(
                        file, intake, new Fields(Map.of()), Plmn.TEST, Reading.ShortImsis.REFUSE, count -> {});
            }
        });

        assertThat(lab.runtime
                        .withUe(new Imsi("001010000000102"), Ue::bootstrap)
                        .orElseThrow()
                        .resynchronisations())
                .isZero();
        assertThat(file).hasContent(cards);
    }

    /** The intake asks the clock before each batch that it writes. Each of these bootstraps is a first, so it needs the store. */
    @Test
    void bootstrapsGoOnWhileAnImportIsCommittedAndItsSubscribersComeAllAtOnce() {
        lab.add(Map.of("imsi", IMSI.plus(1).digits()));
        Imsi newcomer = IMSI.plus(2);
        List<String> failures = new ArrayList<>();
        List<Integer> listed = new ArrayList<>();
        InstantSource beforeEachBatch = () -> {
            failures.add(TestLab.failureOf(lab.runtime.withUe(IMSI.plus(failures.size()), Ue::bootstrap)));
            listed.add(listAfter("").size());
            if (listed.size() == 2) {
                assertThat(TestLab.failureOf(lab.runtime.withUe(newcomer, Ue::bootstrap)))
                        .contains("403");
            }
            return Instant.EPOCH;
        };
        Stores stores = lab.runtime.administer(running -> ((LocalAdministration) running).stores());

        new LocalAdministration(stores, lab.runtime.context().settings(), beforeEachBatch)
                .add(TestLab.subscriber(
                        Map.of("imsi", newcomer.digits(), "count", Integer.toString(Intake.BATCH + 1))));

        assertThat(failures).containsExactly("no failure", "no failure");
        assertThat(listed).containsExactly(2, 2);
        assertThat(TestLab.failureOf(lab.runtime.withUe(newcomer, Ue::bootstrap)))
                .isEqualTo("no failure");
    }
}

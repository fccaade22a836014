package org.gbalab.subscribers.internal.transfer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.subscriber.AlgorithmFields;
import org.gbalab.protocol.internal.subscriber.Attributes;
import org.gbalab.protocol.internal.subscriber.SubscriberData;
import org.gbalab.subscribers.internal.Administration;
import org.gbalab.subscribers.internal.Intake;
import org.gbalab.subscribers.internal.IntakeRow;
import org.gbalab.uicc.internal.CardStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * An import that replaces some subscribers and adds more, and breaks off. A copy of the folder, taken while the import stands
 * still, is what kill -9 would leave.
 */
class BrokenImportTest {
    private static final Imsi FIRST = new Imsi("001010000000001");
    private static final int EARLIER = 110;
    private static final int ALL = Intake.BATCH + 1;
    private static final String OLD_KEY = "11".repeat(16);
    private static final String NEW_KEY = "22".repeat(16);

    private final TestStores lab;
    private final TestStores killed;

    BrokenImportTest(@TempDir Path folder) {
        lab = new TestStores(folder.resolve("lab"));
        killed = new TestStores(folder.resolve("killed"));
        lab.administer(administration -> take(administration, EARLIER, OLD_KEY));
    }

    @Test
    void aKillOrAFailureBeforeItIsPublishedLeavesNothingOfIt() {
        AtomicInteger batches = new AtomicInteger();
        InstantSource beforeEachBatch = () -> {
            if (batches.incrementAndGet() == 2) {
                copyTheFolder();
                throw new LabException("the disk is full");
            }
            return Instant.EPOCH;
        };

        assertThatThrownBy(() -> lab.administer(
                        beforeEachBatch, impis -> {}, administration -> take(administration, ALL, NEW_KEY)))
                .hasMessage("the disk is full");

        assertHolds(lab, EARLIER, OLD_KEY);
        assertHolds(killed, EARLIER, OLD_KEY);
    }

    @Test
    void aKillOrAFailureOnceItIsPublishedLeavesAllOfIt() {
        Consumer<List<Impi>> oncePublished = first -> {
            if (!first.isEmpty()) {
                copyTheFolder();
                throw new LabException("the server does not answer");
            }
        };

        Intake.Summary summary = lab.administer(
                InstantSource.system(), oncePublished, administration -> take(administration, ALL, NEW_KEY));

        assertThat(summary).isEqualTo(new Intake.Summary(ALL - EARLIER, EARLIER, 0, 0, 0));
        assertHolds(lab, ALL, NEW_KEY);
        assertHolds(killed, ALL, NEW_KEY);
    }

    private static Intake.Summary take(Administration administration, int count, String key) {
        try (Intake intake = administration.intake(new Fields(Map.of("existing", "replace")))) {
            intake.stage(IntStream.range(0, count)
                    .mapToObj(i -> IntakeRow.parse(
                            new Fields(Map.of("imsi", FIRST.plus(i).digits(), "k", key, "opc", OLD_KEY))))
                    .toList());
            return intake.commit();
        }
    }

    private static void assertHolds(TestStores stores, int count, String key) {
        List<SubscriberData> subscribers = new ArrayList<>();
        stores.administer(administration -> {
            administration.forEachPage(true, subscribers::addAll);
            return true;
        });
        assertThat(subscribers)
                .hasSize(count)
                .map(each -> each.get(Attributes.K).toHex())
                .containsOnly(key);
        try (CardStore cards = stores.openCards()) {
            for (int i : List.of(0, EARLIER - 1, count - 1)) {
                assertThat(AlgorithmFields.write(
                                cards.find(FIRST.plus(i)).orElseThrow().fixed().algorithm()))
                        .containsEntry("k", key);
            }
            assertThat(cards.find(FIRST.plus(count))).isEmpty();
        }
        assertThat(stores.staging("")).isEmptyDirectory();
    }

    private void copyTheFolder() {
        try (Stream<Path> files = Files.walk(lab.folder())) {
            for (Path file : files.toList()) {
                Files.copy(file, killed.folder().resolve(lab.folder().relativize(file)));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

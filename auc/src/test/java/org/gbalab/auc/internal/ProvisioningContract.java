package org.gbalab.auc.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.gbalab.actors.internal.Futures;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.subscriber.AlgorithmFields;
import org.gbalab.store.internal.Database;
import org.gbalab.store.internal.Engine;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** What one process sees of another's intake, on a database of either kind. */
abstract class ProvisioningContract {
    /** More than one step amends. */
    private static final int COUNT = 110;

    private static final List<SubscriberRow> ROWS =
            IntStream.range(0, COUNT).mapToObj(i -> row(i, 0, "8000")).toList();
    private static final Impi LAST = new Impi(ROWS.get(COUNT - 1).impi());

    private final Engine engine;

    @AutoClose
    private final SubscriberStore writer;

    @AutoClose
    private final SubscriberStore other;

    ProvisioningContract(Engine engine) {
        this.engine = engine;
        writer = new SubscriberStore(engine);
        other = new SubscriberStore(engine, Duration.ZERO);
    }

    @Test
    void nothingShowsBeforeItIsPublishedAndVectorsGoOnMeanwhile() {
        add(List.of(row(COUNT, 0, "8000")));
        SubscriberRow amended = row(COUNT, 0, "9000");
        Impi derived = new Imsi(ROWS.get(0).imsi()).impi(2);
        writer.provisioning().admit("intake", turn -> {
            turn.write(ROWS, List.of(new Amendment(amended, true, false)), Instant.EPOCH);

            assertThat(reserve(LAST)).isEmpty();
            assertThat(other.transact(records -> records.resolve(derived)).isPresent())
                    .isFalse();
            assertThat(ownerOf("sip:0@lab.test")).isEmpty();
            assertThat(ownerOf("sip:all@lab.test")).contains(amended.impi());
            assertThat(all()).map(each -> each.amf().toHex()).containsExactly("8000");
            assertThat(reserve(new Impi(amended.impi()))).contains(new SeqRange(1, 11));

            assertThat(turn.publish()).containsExactly(new Impi(amended.impi()));
        });

        assertThat(all())
                .hasSize(COUNT + 1)
                .last()
                .returns("9000", each -> each.amf().toHex());
        assertThat(ownerOf("sip:0@lab.test")).contains(ROWS.get(0).impi());
        assertThat(reserve(new Impi(amended.impi())))
                .as("above what was issued meanwhile")
                .contains(new SeqRange(12, 22));
    }

    @Test
    void anIntakeThatStallsBeforeItIsPublishedIsDroppedWhole() {
        add(List.of(row(COUNT, 0, "8000")));
        assertThatThrownBy(() -> writer.provisioning().admit("intake", turn -> {
                    turn.write(ROWS, List.of(new Amendment(row(COUNT, 0, "9000"), true, false)), Instant.EPOCH);
                    other.provisioning().admit("later", later -> {
                        later.write(ROWS.subList(0, 1), List.of(), Instant.EPOCH);
                        later.publish();
                    });
                    turn.publish();
                }))
                .hasMessageContaining("another has dropped its import");

        assertThat(all()).map(each -> each.amf().toHex()).containsExactly("8000", "8000");
        try (Database raw = Database.open(engine, AucSchema.SCHEMA)) {
            List<String> left = raw.call(sql -> sql.query(
                    "SELECT imsi FROM subscriber UNION SELECT imsi FROM public_identity UNION SELECT imsi FROM amendment",
                    row -> row.getString(1)));
            assertThat(left).hasSize(2);
        }
    }

    @Test
    void anIntakeThatStallsOnceItIsPublishedIsCompletedByAnotherAuc() {
        add(ROWS);
        List<Amendment> amendments = IntStream.range(0, COUNT)
                .mapToObj(i -> new Amendment(row(i, 4096, "8000"), false, false))
                .toList();
        CompletableFuture<Boolean> forgotten = new CompletableFuture<>();
        try (ChangeWatcher watcher = new ChangeWatcher(other)) {
            writer.provisioning().admit("intake", turn -> {
                turn.write(List.of(), amendments, Instant.EPOCH);
                turn.publish();
                watcher.start();
                watcher.watch(LAST, () -> forgotten.complete(true));

                assertThat(forgotten).succeedsWithin(Duration.ofMinutes(1));
                assertThat(all()).hasSize(COUNT).map(Subscription::sqn).containsOnly(new Sqn(4096));
            });
        }
    }

    @Test
    void anAucHearsOnlyOfWhatChangedUnlessItHasMissedAPartOfTheLog() {
        add(ROWS.subList(0, 2));
        List<Impi> forgotten = new ArrayList<>();
        List<Impi> both =
                ROWS.stream().limit(2).map(row -> new Impi(row.impi())).toList();
        try (ChangeWatcher watcher = new ChangeWatcher(other);
                Database raw = Database.open(engine, AucSchema.SCHEMA)) {
            watcher.catchUp();
            both.forEach(impi -> watcher.watch(impi, () -> forgotten.add(impi)));
            SubscriberStore.Work<Boolean> change = records -> {
                records.setSqn(both.get(0), Sqn.ZERO);
                return true;
            };

            writer.provisioning().change(change);
            watcher.catchUp();
            watcher.catchUp();
            assertThat(forgotten).containsExactly(both.get(0));

            writer.provisioning().change(change);
            raw.call(sql -> sql.update("DELETE FROM outdated"));
            writer.provisioning().change(change);
            watcher.catchUp();
            assertThat(forgotten).contains(both.get(1));
        }
    }

    private void add(List<SubscriberRow> rows) {
        writer.provisioning().admit("first", turn -> {
            turn.write(rows, List.of(), Instant.EPOCH);
            turn.publish();
        });
    }

    private List<Subscription> all() {
        return other.transact(records -> records.page("", 1000));
    }

    private Optional<SeqRange> reserve(Impi impi) {
        return Futures.await(other.reserve(impi, 10)).map(SubscriberStore.Reservation::range);
    }

    private Optional<String> ownerOf(String impu) {
        return other.transact(records -> records.ownerOf(impu))
                .map(owner -> owner.impi().text());
    }

    private static SubscriberRow row(int number, long sqn, String amf) {
        return SubscriberRow.of(Subscription.of(AlgorithmFields.toData(Alice.KEYS)
                .plus(Map.of(
                        "imsi",
                        new Imsi("001010000000100").plus(number).digits(),
                        "impi",
                        "user" + number + "@lab.test",
                        "impus",
                        "sip:" + number + "@lab.test,sip:all@lab.test",
                        "iccid",
                        "89001010000000000026",
                        "amf",
                        amf,
                        "sqn",
                        new Sqn(sqn).toString()))));
    }
}

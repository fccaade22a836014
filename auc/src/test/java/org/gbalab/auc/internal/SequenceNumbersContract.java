package org.gbalab.auc.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gbalab.actors.internal.Entities;
import org.gbalab.actors.internal.Futures;
import org.gbalab.actors.internal.runtime.ActorRuntime;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.AuthenticationVector;
import org.gbalab.protocol.aka.Auts;
import org.gbalab.protocol.aka.K;
import org.gbalab.protocol.aka.Milenage;
import org.gbalab.protocol.aka.Opc;
import org.gbalab.protocol.aka.Rand;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.diameter.VectorRequest;
import org.gbalab.protocol.internal.subscriber.AlgorithmFields;
import org.gbalab.protocol.internal.subscriber.SubscriberData;
import org.gbalab.store.internal.Database;
import org.gbalab.store.internal.Engine;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How the AuC hands out SQNs, on a database of either kind. */
abstract class SequenceNumbersContract {
    private static final Milenage KEYS = new Milenage(new K(Octets.repeat(1, 16)), new Opc(Octets.repeat(2, 16)));
    private static final Impi IMPI = new Impi("alice@lab.test");
    private static final Rand RAND = new Rand(Octets.repeat(3, 16));
    private static final int RESERVE = 10;

    @AutoClose
    private final ActorRuntime runtime = new ActorRuntime();

    final Engine engine;

    @AutoClose
    final SubscriberStore store;

    private Entities<SubscriberActor.Command> actors;

    SequenceNumbersContract(Engine engine) {
        this.engine = engine;
        store = new SubscriberStore(engine);
        actors = newActors();
    }

    /** As in a partition, where each side has an actor of its own for the subscriber. */
    @Test
    void twoAucsThatKnowNothingOfEachOtherShareNoNumber() {
        add(Sqn.ZERO);
        try (SubscriberStore otherStore = new SubscriberStore(engine)) {
            List<Entities<SubscriberActor.Command>> sides =
                    List.of(actors, newActors(otherStore, new ChangeWatcher(otherStore)));
            List<CompletionStage<Issuance>> outcomes = IntStream.range(0, 3000)
                    .mapToObj(i -> ask(sides.get(i % 2), Optional.empty()))
                    .toList();

            assertThat(outcomes)
                    .map(SequenceNumbersContract::sqnOf)
                    .map(Sqn::seq)
                    .doesNotHaveDuplicates();
        }
    }

    @Test
    void reservationsThatShareACommitLockTheirRowsInOrder() {
        CompletableFuture<Boolean> running = new CompletableFuture<>();
        CompletableFuture<Boolean> gate = new CompletableFuture<>();
        store.submit(records -> running.complete(true) && gate.join());
        running.join();
        List<String> order = new CopyOnWriteArrayList<>();
        List<CompletionStage<Boolean>> reservations = Stream.of("c", "a", "b")
                .map(user -> store.reserve(new Impi(user + "@lab.test"), 1).thenApply(none -> order.add(user)))
                .toList();
        gate.complete(true);
        reservations.forEach(Futures::await);

        assertThat(order).containsExactly("a", "b", "c");
    }

    /** No message passes between the two, as when one is cut off from the other members. */
    @Test
    void anAucFindsInTheStoreThatAnotherHasRemovedItsSubscriber() {
        add(Sqn.ZERO);
        try (SubscriberStore otherStore = new SubscriberStore(engine);
                ChangeWatcher watcher = new ChangeWatcher(otherStore)) {
            watcher.catchUp();
            Entities<SubscriberActor.Command> cutOff = newActors(otherStore, watcher);
            sqnOf(ask(cutOff, Optional.empty()));
            store.provisioning().change(records -> {
                records.remove(records.find(IMPI).orElseThrow());
                return true;
            });
            assertThat(Futures.await(ask(cutOff, Optional.empty()))).isInstanceOf(Issuance.Issued.class);

            watcher.catchUp();

            assertThat(Futures.await(ask(cutOff, Optional.empty()))).isEqualTo(new Issuance.UnknownSubscriber());
        }
    }

    @Test
    void aSubscriberThatReturnsWithinASecondHasANewerGuss() {
        add(Sqn.ZERO);
        Subscription first = Futures.await(store.find(IMPI)).orElseThrow();
        store.transact(records -> {
            records.remove(first);
            return true;
        });
        add(Sqn.ZERO);

        List<Subscription> all = store.transact(records -> records.page("", 10));
        assertThat(all)
                .map(Subscription::changed)
                .containsExactly(first.changed().plusSeconds(1));
    }

    @Test
    void concurrentRequestsGetDistinctNumbersBelowTheStoredOne() {
        add(Sqn.of(100, 7));
        List<Sqn> issued = IntStream.range(0, 95).mapToObj(i -> ask(Optional.empty())).toList().stream()
                .map(SequenceNumbersContract::sqnOf)
                .toList();

        assertThat(issued)
                .map(Sqn::seq)
                .isSorted()
                .doesNotHaveDuplicates()
                .startsWith(101L)
                .allMatch(seq -> seq < stored().seq());
        assertThat(issued)
                .map(Sqn::ind)
                .as("GBA's half of the slots")
                .containsOnly(IntStream.range(0, 16).boxed().toArray(Integer[]::new));
    }

    @Test
    void oneWriteCoversARangeAndARestartSkipsWhatIsLeft() {
        add(Sqn.ZERO);
        next();
        Sqn afterFirst = stored();
        IntStream.range(1, RESERVE - 1).forEach(i -> next());
        assertThat(stored()).isEqualTo(afterFirst);

        actors = newActors();
        assertThat(next().seq()).isGreaterThan(afterFirst.seq());
    }

    @Test
    void aWrongMacSMovesNothing() {
        add(Sqn.ZERO);
        Sqn last = next();
        Sqn before = stored();
        Auts forged = new Auts(KEYS.auts(RAND, Sqn.of(1L << 35, 0)).octets().xor(Octets.ofNumber(1, 14)));

        assertThat(Futures.await(ask(Optional.of(forged)))).isEqualTo(new Issuance.WrongMacS());
        assertThat(stored()).isEqualTo(before);
        assertThat(next().seq()).isEqualTo(last.seq() + 1);
    }

    @Test
    void anOldAutsDoesNotLowerACounterThatTheCardWouldAccept() {
        add(Sqn.of(5000, 0));
        Sqn last = next();
        actors = newActors();
        assertThat(resynchronise(Sqn.of(10, 0)).seq()).isGreaterThan(last.seq());
        assertThat(resynchronise(Sqn.of(10, 0)).seq()).isGreaterThan(last.seq() + 1);
    }

    @ParameterizedTest
    @CsvSource({"0, 34359738368", "34359738368, 7", "100, 105"})
    void aResynchronisationIsDurableAndVoidsTheReservedRange(long auc, long card) {
        add(Sqn.of(auc, 0));
        next();
        long healed = resynchronise(Sqn.of(card, 3)).seq();

        assertThat(healed).isBetween(card + 1, card + 2 * RESERVE);
        assertThat(next().seq()).isEqualTo(healed + 1);
        assertThat(stored().seq()).isBetween(healed + 2, healed + RESERVE);
    }

    @Test
    void aDamagedSqnIssuesNothing() {
        add(Sqn.of(1024, 0));
        try (Database raw = Database.open(engine, AucSchema.SCHEMA)) {
            raw.call(sql -> sql.update("UPDATE subscriber SET sqn = sqn / 2"));
        }

        assertThat(Futures.await(ask(Optional.empty()))).isEqualTo(new Issuance.Failed());
        assertThatThrownBy(this::stored).hasMessageContaining("is damaged: its SQN does not match");
    }

    @Test
    void theCounterNeverWraps() {
        add(Sqn.of(Sqn.MAX_SEQ - 2, 0));
        assertThat(next().seq()).isEqualTo(Sqn.MAX_SEQ - 1);
        assertThat(Futures.await(ask(Optional.empty()))).isInstanceOf(Issuance.Failed.class);
    }

    @Test
    void aStoreThatFailsIssuesNothingBeyondWhatItReserved() {
        add(Sqn.ZERO);
        IntStream.range(0, RESERVE).forEach(i -> next());
        store.close();
        assertThat(Futures.await(ask(Optional.empty()))).isInstanceOf(Issuance.Failed.class);
    }

    private Entities<SubscriberActor.Command> newActors() {
        return newActors(store, new ChangeWatcher(store));
    }

    private Entities<SubscriberActor.Command> newActors(SubscriberStore own, ChangeWatcher changes) {
        SubscriberActor.Shared shared = new SubscriberActor.Shared(
                own, changes, runtime.randomness(), runtime.trace(), new ThrottledLog(), RESERVE, 1L << 28);
        return runtime.entities(
                "subscriber",
                SubscriberActor.Command.class,
                Duration.ofSeconds(30),
                entity -> SubscriberActor.create(entity, shared));
    }

    void add(Sqn sqn) {
        Subscription alice = Subscription.of(SubscriberData.read(new Fields(AlgorithmFields.write(KEYS))
                .plus(Map.of(
                        "imsi",
                        "001010000000001",
                        "impi",
                        IMPI.text(),
                        "iccid",
                        "89001010000000000026",
                        "sqn",
                        sqn.toString()))));
        store.transact(records -> {
            records.add(alice, Instant.EPOCH);
            return true;
        });
    }

    private Sqn stored() {
        return Futures.await(store.find(IMPI)).orElseThrow().sqn();
    }

    Sqn next() {
        return sqnOf(ask(Optional.empty()));
    }

    private Sqn resynchronise(Sqn card) {
        return sqnOf(ask(Optional.of(KEYS.auts(RAND, card))));
    }

    private CompletionStage<Issuance> ask(Optional<Auts> auts) {
        return ask(actors, auts);
    }

    private static CompletionStage<Issuance> ask(Entities<SubscriberActor.Command> side, Optional<Auts> auts) {
        return side.ask(
                IMPI.text(),
                replyTo -> new SubscriberActor.Issue(
                        SeqRange.Use.GBA,
                        new VectorRequest(
                                IMPI,
                                auts.map(token -> new VectorRequest.Resynchronisation(RAND, token)),
                                Optional.empty()),
                        replyTo));
    }

    private static Sqn sqnOf(CompletionStage<Issuance> outcome) {
        AuthenticationVector vector = ((Issuance.Issued) Futures.await(outcome)).vector();
        return Sqn.of(vector.autn().concealedSqn().xor(KEYS.f2345(vector.rand()).ak()));
    }
}

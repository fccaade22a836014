package org.gbalab.auc.internal;

import static org.assertj.core.api.Assertions.assertThat;

import akka.Done;
import akka.actor.testkit.typed.javadsl.ActorTestKit;
import akka.actor.testkit.typed.javadsl.ManualTime;
import akka.actor.testkit.typed.javadsl.TestProbe;
import akka.actor.typed.ActorRef;
import com.typesafe.config.ConfigFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gbalab.actors.internal.EntityContext;
import org.gbalab.actors.internal.Randomness;
import org.gbalab.protocol.aka.AuthenticationVector;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.internal.diameter.VectorRequest;
import org.gbalab.testkit.internal.Patience;
import org.gbalab.trace.internal.Trace;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The order, the bound and the end of one subscriber's queue. {@link SequenceNumbersContract} has the numbers. */
class SubscriberActorTest {
    @AutoClose("shutdownTestKit")
    private static final ActorTestKit KIT =
            ActorTestKit.create(ManualTime.config().withFallback(ConfigFactory.load("application-test")));

    private static final int RESERVE = 1000;
    private static final Issuance FAILED = new Issuance.Failed();

    private final TestProbe<Issuance> asker = KIT.createTestProbe();
    private final TestProbe<Done> admin = KIT.createTestProbe();
    private final Trace trace = new Trace(InstantSource.system());
    private final CompletableFuture<Boolean> disk = new CompletableFuture<>();
    private final SubscriberStore store;
    private final ActorRef<SubscriberActor.Command> actor;

    SubscriberActorTest(@TempDir Path folder) {
        store = Alice.storeIn(folder);
        actor = spawn(Alice.IMPI);
    }

    @AfterEach
    void closeStore() {
        disk.complete(true);
        store.close();
    }

    @Test
    void requestsThatWaitedAreServedInTheirOrder() {
        stallStore();
        actor.tell(issue());
        actor.tell(issue(Alice.WRONG_AUTS));
        actor.tell(issue());
        actor.tell(issue(Alice.reporting(Sqn.of(5000, 0))));
        actor.tell(issue());
        disk.complete(true);

        assertThat(nextSeq()).isEqualTo(1);
        asker.expectMessage(new Issuance.WrongMacS());
        assertThat(List.of(nextSeq(), nextSeq(), nextSeq())).containsExactly(2L, 5001L, 5002L);
    }

    @Test
    void only4096RequestsWaitButAForgetAlwaysDoes() {
        stallStore();
        IntStream.range(0, 4096).forEach(i -> actor.tell(issue()));
        TestProbe<Issuance> surplus = KIT.createTestProbe();
        actor.tell(new SubscriberActor.Issue(SeqRange.Use.GBA, request(Optional.empty()), surplus.ref()));
        actor.tell(new SubscriberActor.Forget(admin.ref()));
        surplus.expectMessage(FAILED);

        disk.complete(true);
        assertThat(Stream.generate(this::nextSeq).limit(4096).toList())
                .isSorted()
                .doesNotHaveDuplicates();
        admin.expectMessage(Done.done());
    }

    @Test
    void aForgetVoidsTheRangeForTheRequestsBehindIt() {
        stallStore();
        actor.tell(issue());
        actor.tell(new SubscriberActor.Forget(admin.ref()));
        actor.tell(issue());
        disk.complete(true);

        assertThat(nextSeq()).isEqualTo(1);
        admin.expectMessage(Done.done());
        assertThat(nextSeq()).isGreaterThan(RESERVE);
    }

    @Test
    void anUnknownImpiLeavesNothingBehind() {
        stallStore();
        ActorRef<SubscriberActor.Command> nobody = spawn(new Impi("nobody@lab.test"));
        nobody.tell(issue());
        nobody.tell(issue(Alice.WRONG_AUTS));
        disk.complete(true);

        assertThat(asker.receiveSeveralMessages(2)).containsOnly(new Issuance.UnknownSubscriber());
        asker.expectTerminated(nobody);
    }

    @Test
    void itEndsAfterAWholePeriodWithoutARequest() {
        ManualTime time = ManualTime.get(KIT.system());
        for (long seq = 1; seq <= 3; seq++) {
            actor.tell(issue());
            assertThat(nextSeq()).isEqualTo(seq);
            time.timePasses(SubscriberActor.IDLE);
        }

        // The actor sets the timer of its last period in its own time.
        Patience.until(Duration.ofSeconds(20), () -> {
            time.timePasses(SubscriberActor.IDLE);
            asker.expectTerminated(actor, Duration.ofMillis(100));
        });
    }

    @Test
    void aFailureRefusesAllThatWaitAndASuccessorSkipsTheRange() {
        trace.examineWith(evidence -> {
            throw new IllegalStateException("a fault in the diagnosis");
        });
        stallStore();
        actor.tell(issue());
        actor.tell(issue(Alice.WRONG_AUTS));
        actor.tell(new SubscriberActor.Forget(admin.ref()));
        IntStream.range(0, 4094).forEach(i -> actor.tell(issue()));
        // The last is one too many, and its refusal shows that all have left the mailbox.
        asker.expectMessage(FAILED);
        disk.complete(true);

        assertThat(nextSeq()).isEqualTo(1);
        assertThat(asker.receiveSeveralMessages(4094)).containsOnly(FAILED);
        admin.expectMessage(Done.done());
        asker.expectTerminated(actor);

        spawn(Alice.IMPI).tell(issue());
        assertThat(nextSeq()).isGreaterThan(RESERVE);
    }

    /** Until {@link #disk} is completed. */
    private void stallStore() {
        store.submit(records -> disk.join());
    }

    private ActorRef<SubscriberActor.Command> spawn(Impi impi) {
        return KIT.spawn(SubscriberActor.create(
                EntityContext.alone(impi.text()),
                new SubscriberActor.Shared(
                        store,
                        new ChangeWatcher(store),
                        new Randomness(),
                        trace,
                        new ThrottledLog(),
                        RESERVE,
                        1L << 28)));
    }

    private SubscriberActor.Issue issue() {
        return new SubscriberActor.Issue(SeqRange.Use.GBA, request(Optional.empty()), asker.ref());
    }

    private SubscriberActor.Issue issue(VectorRequest.Resynchronisation token) {
        return new SubscriberActor.Issue(SeqRange.Use.GBA, request(Optional.of(token)), asker.ref());
    }

    private static VectorRequest request(Optional<VectorRequest.Resynchronisation> token) {
        return new VectorRequest(Alice.IMPI, token, Optional.empty());
    }

    private long nextSeq() {
        AuthenticationVector vector =
                asker.expectMessageClass(Issuance.Issued.class).vector();
        return Alice.sqnIn(vector.rand(), vector.autn()).seq();
    }
}

package org.gbalab.bsf.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gbalab.bsf.internal.TestSet.BSF;
import static org.gbalab.bsf.internal.TestSet.BTID;
import static org.gbalab.bsf.internal.TestSet.IMPI;
import static org.gbalab.bsf.internal.TestSet.KEYS;
import static org.gbalab.bsf.internal.TestSet.VECTOR;

import akka.actor.testkit.typed.javadsl.ActorTestKit;
import akka.actor.testkit.typed.javadsl.TestProbe;
import akka.actor.typed.ActorRef;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.Props;
import akka.testkit.CallingThreadDispatcher;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeoutException;
import org.gbalab.actors.internal.EntityContext;
import org.gbalab.actors.internal.Quota;
import org.gbalab.actors.internal.runtime.ActorRuntime;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.Auts;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.gba.MacHash;
import org.gbalab.protocol.internal.diameter.VectorAnswer;
import org.gbalab.protocol.internal.diameter.VectorRequest;
import org.gbalab.protocol.internal.digest.DigestChallenge;
import org.gbalab.protocol.internal.digest.DigestCredentials;
import org.gbalab.protocol.internal.xml.Guss;
import org.gbalab.trace.internal.Evidence;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** One subscriber's actor, with probes in the places of the UE, the HSS and the sessions. */
class SessionActorTest {
    private static final Instant CHANGED = Instant.parse("2030-01-01T00:00:00Z");
    private static final Guss GBA_U =
            new Guss(Optional.of(GbaMode.U), Optional.empty(), Optional.empty(), List.of(), Optional.of(CHANGED));

    /** So the actor has finished with a message before the test moves the clock. */
    private static final Props ON_THE_TESTS_THREAD = DispatcherSelector.fromConfig(CallingThreadDispatcher.Id());

    @AutoClose("shutdownTestKit")
    private static final ActorTestKit KIT = ActorTestKit.create();

    @AutoClose
    private static final ActorRuntime RUNTIME = new ActorRuntime();

    private record Asked(VectorRequest request, CompletableFuture<Hss.Reply> reply) {}

    private record Kept(Session session, Instant begun, CompletableFuture<Optional<Instant>> result) {}

    private final TestProbe<UbOutcome> ue = KIT.createTestProbe();
    private final TestProbe<Asked> hss = KIT.createTestProbe();
    private final TestProbe<Kept> store = KIT.createTestProbe();
    private final TestProbe<Evidence> examiner = KIT.createTestProbe();
    private final Quota room = new Quota(1);
    private final ActorRef<SessionActor.Command> session = spawn();

    @Test
    void theUeHearsOfItsBtidOnlyOnceTheSessionIsKept() {
        Kept kept = run();

        assertThat(kept.session().btid()).isEqualTo(BTID);
        ue.expectNoMessage();
        kept.result().complete(Optional.empty());

        ue.expectMessageClass(UbOutcome.Bootstrapped.class);
    }

    @Test
    void aSessionThatCannotBeKeptIsNotAnnounced() {
        run().result().completeExceptionally(new TimeoutException());

        ue.expectMessage(new UbOutcome.Unavailable("the BSF cannot keep the session just now"));
    }

    @Test
    void aRunRanksByItsChallengeHoweverLateTheAnswerIsRead() {
        DigestChallenge challenge = challenge(Guss.NONE);
        Instant challenged = RUNTIME.clock().instant();
        RUNTIME.clock().skip(Duration.ofSeconds(30));

        respond(TestSet.answer(TestSet.terms(challenge)));

        assertThat(store.receiveMessage().begun()).isBeforeOrEqualTo(challenged);
    }

    @Test
    void aRunThatWasOvertakenStartsAgainAndThenRanksFirstDespiteTheOtherClock() {
        Instant ofAFastClock = RUNTIME.clock().instant().plus(Duration.ofDays(1));
        run().result().complete(Optional.of(ofAFastClock));
        giveVector(Optional.of(Guss.NONE));

        respond(TestSet.answer(
                TestSet.terms(ue.expectMessageClass(UbOutcome.Challenged.class).challenge())));

        assertThat(store.receiveMessage().begun()).isAfter(ofAFastClock);
    }

    @Test
    void theActorKeepsTheGussForAWhileAfterARunAndThenEnds() {
        respond(TestSet.answer(TestSet.terms(challenge(
                new Guss(Optional.empty(), Optional.empty(), Optional.empty(), List.of(), Optional.of(CHANGED))))));
        session.tell(new SessionActor.Identify(BSF, ue.ref()));
        Asked asked = hss.receiveMessage();
        assertThat(asked.request().gussTimestamp()).contains(CHANGED);

        RUNTIME.clock().skip(Duration.ofMinutes(2));
        asked.reply().complete(new Hss.Refused("no"));

        ue.expectTerminated(session);
    }

    @Test
    void aWrongDigestIsReportedAndEndsTheRun() {
        DigestCredentials wrong =
                TestSet.signed(TestSet.terms(challenge(Guss.NONE)), Octets.utf8("guess"), Optional.empty());

        respond(wrong);

        ue.expectMessage(new UbOutcome.Refused("the Digest response is wrong"));
        examiner.expectMessage(new Evidence.WrongUbResponse(IMPI, wrong, VECTOR, GbaMode.ME));
        ue.expectTerminated(session);
    }

    @Test
    void aChallengeThatIsGivenUpIsReportedAndFreesItsRoom() {
        String nonce = challenge(GBA_U).nonce();
        assertThat(room.isUsedUp()).isTrue();

        session.tell(new SessionActor.Abandon(nonce, BSF, ue.ref()));

        ue.expectMessageClass(UbOutcome.Refused.class);
        examiner.expectMessage(new Evidence.ClientRefusedChallenge(IMPI, GbaMode.U, MacHash.SHA1));
        assertThat(room.isUsedUp()).isFalse();
    }

    @Test
    void aLateAnswerDrawsANewChallenge() {
        DigestChallenge challenge = challenge(Guss.NONE);
        RUNTIME.clock().skip(Duration.ofMinutes(2));

        respond(TestSet.answer(TestSet.terms(challenge)));

        giveVector(Optional.of(Guss.NONE));
        ue.expectMessageClass(UbOutcome.Challenged.class);
    }

    @Test
    void autsGoesToTheHssWithTheRandOfItsChallenge() {
        Auts auts = KEYS.auts(VECTOR.rand(), Sqn.of(7, 0));

        respond(TestSet.signed(TestSet.terms(challenge(Guss.NONE)), Octets.EMPTY, Optional.of(auts)));

        assertThat(giveVector(Optional.of(Guss.NONE)).resynchronisation())
                .contains(new VectorRequest.Resynchronisation(VECTOR.rand(), auts));
        ue.expectMessageClass(UbOutcome.Challenged.class);
    }

    @Test
    void theGussIsKeptWhileTheHssCallsItUnchanged() {
        String maskedNonce = challenge(GBA_U).nonce();

        session.tell(new SessionActor.Identify(BSF, ue.ref()));

        assertThat(giveVector(Optional.empty()).gussTimestamp()).contains(CHANGED);
        assertThat(ue.expectMessageClass(UbOutcome.Challenged.class).challenge().nonce())
                .isEqualTo(maskedNonce);
    }

    @Test
    void theActorServesOthersAndStaysWhileItWaitsForTheHss() {
        session.tell(new SessionActor.Identify(BSF, ue.ref()));

        session.tell(new SessionActor.Identify(BSF, ue.ref()));
        hss.receiveMessage().reply().complete(new Hss.Refused("no"));
        ue.expectMessage(new UbOutcome.Refused("no"));

        giveVector(Optional.of(Guss.NONE));
        ue.expectMessageClass(UbOutcome.Challenged.class);
    }

    @Test
    void aFullBsfSpendsNoVector() {
        room.take();

        session.tell(new SessionActor.Identify(BSF, ue.ref()));

        ue.expectMessage(new UbOutcome.Unavailable("the BSF has too many challenges open"));
        hss.expectNoMessage();
    }

    private ActorRef<SessionActor.Command> spawn() {
        RUNTIME.trace().examineWith(examiner.ref()::tell);
        Sessions held = new LocalSessions(RUNTIME.clock()) {
            @Override
            public CompletionStage<Optional<Instant>> keep(Session fresh, Optional<IssuedTmpi> tmpi, Instant begun) {
                Kept kept = new Kept(fresh, begun, new CompletableFuture<>());
                store.ref().tell(kept);
                return kept.result();
            }
        };
        return KIT.spawn(
                SessionActor.create(
                        EntityContext.alone(IMPI.text()),
                        new SessionActor.Shared(TestSet.settings(""), this::askHss, held, RUNTIME, room)),
                ON_THE_TESTS_THREAD);
    }

    private CompletionStage<Hss.Reply> askHss(VectorRequest request) {
        Asked asked = new Asked(request, new CompletableFuture<>());
        hss.ref().tell(asked);
        return asked.reply();
    }

    /** Answers the next request to the HSS, and returns it. */
    private VectorRequest giveVector(Optional<Guss> guss) {
        Asked asked = hss.receiveMessage();
        asked.reply().complete(new Hss.Vector(new VectorAnswer(VECTOR, guss)));
        return asked.request();
    }

    private DigestChallenge challenge(Guss guss) {
        session.tell(new SessionActor.Identify(BSF, ue.ref()));
        giveVector(Optional.of(guss));
        return ue.expectMessageClass(UbOutcome.Challenged.class).challenge();
    }

    private void respond(DigestCredentials credentials) {
        session.tell(new SessionActor.Respond(credentials, /* wantsTmpi= */ false, BSF, ue.ref()));
    }

    private Kept run() {
        respond(TestSet.answer(TestSet.terms(challenge(Guss.NONE))));
        return store.receiveMessage();
    }
}

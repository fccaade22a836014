package org.gbalab.ims.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gbalab.ims.internal.Phone.SETTINGS;
import static org.gbalab.ims.internal.Phone.answer;

import akka.actor.testkit.typed.javadsl.ActorTestKit;
import akka.actor.testkit.typed.javadsl.TestProbe;
import akka.actor.typed.ActorRef;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.Props;
import akka.testkit.CallingThreadDispatcher;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gbalab.actors.internal.EntityContext;
import org.gbalab.actors.internal.LabClock;
import org.gbalab.actors.internal.Quota;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.internal.diameter.Answer;
import org.gbalab.protocol.internal.diameter.Avps;
import org.gbalab.protocol.internal.diameter.Command;
import org.gbalab.protocol.internal.diameter.CxUser;
import org.gbalab.protocol.internal.diameter.Dictionary;
import org.gbalab.protocol.internal.diameter.Result;
import org.gbalab.protocol.internal.diameter.VectorAnswer;
import org.gbalab.protocol.internal.diameter.VectorRequest;
import org.gbalab.protocol.internal.sip.SipResponse;
import org.gbalab.trace.internal.Trace;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** One actor between two probes, which play the UE and the HSS. */
class RegistrationActorTest {
    /** So the actor has finished with a message before the test moves the clock. */
    private static final Props ON_THE_TESTS_THREAD = DispatcherSelector.fromConfig(CallingThreadDispatcher.Id());

    @AutoClose("shutdownTestKit")
    private static final ActorTestKit KIT = ActorTestKit.create();

    private static final String CONTACT = "Contact: <sip:a@h>\r\n";
    private static final Answer SUCCESS = Answer.success(Avps.NONE);
    private static final int ROOM = 100;

    private record CxRequest(Command command, Avps avps, CompletableFuture<Answer> answer) {}

    private final TestProbe<SipResponse> ue = KIT.createTestProbe();
    private final TestProbe<CxRequest> hss = KIT.createTestProbe();
    private final LabClock clock = new LabClock();
    private final Trace trace = new Trace(clock);
    private final Quota room = new Quota(ROOM);
    private final Map<Impi, List<Registrar.Contact>> live = new ConcurrentHashMap<>();
    private final ActorRef<RegistrationActor.Command> actor = KIT.spawn(
            RegistrationActor.create(
                    EntityContext.alone(Phone.IMPI.text()),
                    new RegistrationActor.Shared(SETTINGS, new Cx(this::askHss, SETTINGS), clock, trace, room, live)),
            ON_THE_TESTS_THREAD);
    private int vectors;

    @Test
    void contactsChangeOnlyOnceTheHssHasAgreed() {
        send(2, CONTACT + answer(challenge()));
        CxRequest sar = expectSar(CxUser.Assignment.REGISTRATION);
        assertThat(live).isEmpty();

        sar.answer().complete(SUCCESS);
        assertThat(response()).startsWith("SIP/2.0 200").contains("Contact: <sip:a@h>;expires=3600", "Service-Route");
        assertThat(live.get(Phone.IMPI)).map(Registrar.Contact::uri).containsExactly("sip:a@h");
    }

    @Test
    void itEndsWithItsLastContact() {
        registerContact();
        send(3, "Contact: *\r\nExpires: 0\r\n" + answer(challenge()));
        expectSar(CxUser.Assignment.USER_DEREGISTRATION).answer().complete(SUCCESS);

        assertThat(response()).startsWith("SIP/2.0 200").doesNotContain("Contact", "Service-Route");
        assertThat(live).isEmpty();
        ue.expectTerminated(actor);
    }

    @Test
    void removingWhatIsNotRegisteredSucceeds() {
        String removal = "Contact: *\r\nExpires: 0\r\n";
        send(1, removal);
        expect(Command.CX_USER_AUTHORIZATION).answer().complete(new Answer(Result.NOT_REGISTERED, Avps.NONE));
        giveVector();
        send(2, removal + answer(ue.receiveMessage()));
        expectSar(CxUser.Assignment.USER_DEREGISTRATION).answer().complete(SUCCESS);

        assertThat(response()).startsWith("SIP/2.0 200").doesNotContain("Contact", "Service-Route");
    }

    @Test
    void aRequestThatArrivesDuringASarIsJudgedAfterItButAChallengeDoesNotWait() {
        String later = CONTACT + answer(challenge());
        String earlier = "Contact: <sip:a@h>;expires=0\r\n" + answer(challenge());
        send(8, later);
        CxRequest sar = expectSar(CxUser.Assignment.REGISTRATION);
        send(7, earlier);
        assertThat(challenge().status()).isEqualTo(401);

        sar.answer().complete(SUCCESS);
        assertThat(response()).startsWith("SIP/2.0 200").contains("CSeq: 8");
        assertThat(response()).startsWith("SIP/2.0 500").contains("CSeq: 7");
    }

    @Test
    void aFailedSarChangesNothingAndThoseThatWaitedTakeTurns() {
        List<SipResponse> challenges = Stream.generate(this::challenge).limit(3).toList();
        IntStream.range(0, 3).forEach(i -> send(2 + i, "Contact: <sip:" + i + "@h>\r\n" + answer(challenges.get(i))));

        expectSar(CxUser.Assignment.REGISTRATION).answer().completeExceptionally(new LabException("it is away"));
        assertThat(response()).startsWith("SIP/2.0 503").contains("CSeq: 2", "it is away");
        expectSar(CxUser.Assignment.REGISTRATION).answer().complete(SUCCESS);
        assertThat(response()).contains("CSeq: 3");
        expectSar(CxUser.Assignment.RE_REGISTRATION).answer().complete(SUCCESS);
        assertThat(response()).contains("CSeq: 4", "sip:1@h", "sip:2@h").doesNotContain("sip:0@h");
    }

    @Test
    void theHssHearsOfAnExpiryBeforeTheNextRegistration() {
        registerContact();
        clock.skip(Duration.ofHours(1));
        send(1, "");
        CxRequest expiry = expectSar(CxUser.Assignment.TIMEOUT_DEREGISTRATION);
        assertThat(live).isEmpty();
        expect(Command.CX_USER_AUTHORIZATION).answer().complete(SUCCESS);
        giveVector();
        send(2, CONTACT + answer(ue.receiveMessage()));

        expiry.answer().completeExceptionally(new LabException("it is away"));
        expectSar(CxUser.Assignment.REGISTRATION);
    }

    @Test
    void aContactThatExpiresDuringItsRenewalIsNotDeregistered() {
        registerContact();
        send(3, CONTACT + answer(challenge()));
        CxRequest renewal = expectSar(CxUser.Assignment.RE_REGISTRATION);
        clock.skip(Duration.ofHours(1));
        challenge();
        renewal.answer().complete(SUCCESS);

        assertThat(response()).contains("Contact: <sip:a@h>;expires=3600");
        assertThat(challenge().status()).as("with no SAR before its UAR").isEqualTo(401);
    }

    @Test
    void anUnknownUserGets403AndLeavesNothingBehind() {
        send(1, "");
        expect(Command.CX_USER_AUTHORIZATION).answer().complete(Answer.refusal(Result.USER_UNKNOWN, "who?"));

        assertThat(response()).startsWith("SIP/2.0 403").contains("5001 user unknown", "Warning: 399");
        ue.expectTerminated(actor);
    }

    @Test
    void anAutsThatTheHssRefusesGets403() {
        Octets auts = Octets.repeat(0, 14);
        send(2, Phone.withAuts(answer(challenge()), auts));
        CxRequest mar = expect(Command.CX_MULTIMEDIA_AUTH);
        mar.answer().complete(Answer.refusal(Result.AUTHORIZATION_REJECTED, "the MAC-S in AUTS is wrong"));

        assertThat(VectorRequest.of(mar.avps())
                        .resynchronisation()
                        .map(token -> token.auts().octets()))
                .contains(auts);
        assertThat(response()).startsWith("SIP/2.0 403");
    }

    @Test
    void aFailureGivesBackItsChallengesAndRefusesWhatItHadBegun() {
        registerContact();
        List<SipResponse> challenges = Stream.generate(this::challenge).limit(5).toList();
        send(3, CONTACT + answer(challenges.get(0)));
        expectSar(CxUser.Assignment.RE_REGISTRATION);
        send(4, CONTACT + answer(challenges.get(1)));
        send(5, "");
        expect(Command.CX_USER_AUTHORIZATION);

        trace.examineWith(evidence -> {
            throw new IllegalStateException("a fault in the diagnosis");
        });
        send(6, Phone.spoil(answer(challenges.get(2))));

        assertThat(ue.receiveSeveralMessages(4))
                .map(response -> response.require("CSeq") + " " + response.status())
                .containsExactlyInAnyOrder("3 REGISTER 503", "4 REGISTER 503", "5 REGISTER 503", "6 REGISTER 503");
        ue.expectTerminated(actor);
        assertThat(room.take(ROOM)).as("the whole quota is free").isTrue();
        assertThat(live).isEmpty();
    }

    private void registerContact() {
        send(2, CONTACT + answer(challenge()));
        expectSar(CxUser.Assignment.REGISTRATION).answer().complete(SUCCESS);
        assertThat(response()).startsWith("SIP/2.0 200");
    }

    private SipResponse challenge() {
        send(1, "");
        expect(Command.CX_USER_AUTHORIZATION).answer().complete(SUCCESS);
        giveVector();
        return ue.receiveMessage();
    }

    private void giveVector() {
        CxRequest mar = expect(Command.CX_MULTIMEDIA_AUTH);
        mar.answer()
                .complete(Answer.success(VectorAnswer.toCx(
                        CxUser.of(mar.avps()), VectorRequest.SCHEME, List.of(Phone.vector(++vectors)))));
    }

    private void send(int sequenceNumber, String headers) {
        actor.tell(new RegistrationActor.Serve(Phone.register(sequenceNumber, headers), ue.ref()));
    }

    private String response() {
        return Phone.textOf(ue.receiveMessage());
    }

    private CxRequest expectSar(CxUser.Assignment type) {
        CxRequest sar = expect(Command.CX_SERVER_ASSIGNMENT);
        assertThat(sar.avps().require(Dictionary.SERVER_ASSIGNMENT_TYPE, CxUser.Assignment::of))
                .isEqualTo(type);
        return sar;
    }

    private CxRequest expect(Command command) {
        CxRequest request = hss.receiveMessage();
        assertThat(request.command()).isEqualTo(command);
        return request;
    }

    private CompletionStage<Answer> askHss(Command command, Avps avps) {
        CxRequest request = new CxRequest(command, avps, new CompletableFuture<>());
        hss.ref().tell(request);
        return request.answer();
    }
}

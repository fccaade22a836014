package org.gbalab.nafkc.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gbalab.nafkc.internal.TestKeys.BTID;
import static org.gbalab.nafkc.internal.TestKeys.KS_EXT_NAF;
import static org.gbalab.nafkc.internal.TestKeys.NAF_ID;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import akka.actor.testkit.typed.javadsl.ActorTestKit;
import akka.actor.testkit.typed.javadsl.ManualTime;
import akka.actor.testkit.typed.javadsl.TestProbe;
import akka.actor.typed.ActorRef;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.Props;
import akka.testkit.CallingThreadDispatcher;
import com.typesafe.config.ConfigFactory;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.gbalab.actors.internal.EntityContext;
import org.gbalab.actors.internal.LabClock;
import org.gbalab.actors.internal.Quota;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.internal.diameter.Answer;
import org.gbalab.protocol.internal.diameter.Avps;
import org.gbalab.protocol.internal.diameter.NafKeyRequest;
import org.gbalab.protocol.internal.diameter.Result;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class KeyActorTest {
    private static final Duration LIFETIME = Duration.ofHours(1);

    /** So the actor has finished with a message before the test moves the clock. */
    private static final Props ON_THE_TESTS_THREAD = DispatcherSelector.fromConfig(CallingThreadDispatcher.Id());

    @AutoClose("shutdownTestKit")
    private static final ActorTestKit KIT =
            ActorTestKit.create(ManualTime.config().withFallback(ConfigFactory.load("application-test")));

    private final LabClock clock = new LabClock();
    private final Quota room = new Quota(1);
    private final TestProbe<KeyLookup> naf = KIT.createTestProbe();
    private final TestProbe<CompletableFuture<Answer>> bsf = KIT.createTestProbe();
    private final ActorRef<KeyActor.Command> key = KIT.spawn(
            KeyActor.create(
                    EntityContext.alone("key"),
                    clock,
                    room,
                    new ZnKeys(
                            request -> {
                                CompletableFuture<Answer> answer = new CompletableFuture<>();
                                bsf.ref().tell(answer);
                                return answer;
                            },
                            clock)),
            ON_THE_TESTS_THREAD);

    @Test
    void allWhoWaitAndAllWhoComeLaterShareOneRequest() {
        find();
        find();
        bsf.receiveMessage().complete(lasting(LIFETIME));
        find();

        assertThat(naf.receiveSeveralMessages(3))
                .allSatisfy(lookup -> assertThat(lookup)
                        .isInstanceOfSatisfying(
                                KeyLookup.Found.class,
                                found -> assertThat(found.keys().meKey()).isEqualTo(KS_EXT_NAF)));
        bsf.expectNoMessage(Duration.ZERO);
    }

    @Test
    void anExpiredKeyIsNotHandedOut() {
        lookUp(lasting(LIFETIME));
        clock.skip(LIFETIME);

        assertThat(lookUp(TestKeys.failure(Result.BTID_INVALID))).isEqualTo(new KeyLookup.Unknown());
    }

    @Test
    void theActorEndsWithItsKeyAndFreesItsRoom() {
        lookUp(lasting(LIFETIME));
        find();
        naf.receiveMessage();
        assertThat(room.isUsedUp()).isTrue();

        clock.skip(LIFETIME);
        ManualTime.get(KIT.system()).timePasses(LIFETIME.plusMinutes(1));

        naf.expectTerminated(key);
        assertThat(room.isUsedUp()).isFalse();
    }

    @Test
    void withoutRoomAKeyIsHandedOutButNotKept() {
        room.take();

        assertThat(lookUp(lasting(LIFETIME))).isInstanceOf(KeyLookup.Found.class);
        naf.expectTerminated(key);
        assertThat(room.isUsedUp()).isTrue();
    }

    @Test
    void aKeyWithoutAnExpiryLastsTenMinutes() {
        Instant before = clock.instant();

        KeyLookup.Found found = (KeyLookup.Found) lookUp(TestKeys.after(GbaMode.ME));

        assertThat(found.expires().minus(Duration.ofMinutes(10))).isBetween(before, clock.instant());
    }

    @ParameterizedTest
    @MethodSource
    void anAnswerWithoutAUsableKeyEndsTheActor(Answer answer, Class<? extends KeyLookup> meaning) {
        assertThat(lookUp(answer)).isInstanceOf(meaning);
        naf.expectTerminated(key);
    }

    static Stream<Arguments> anAnswerWithoutAUsableKeyEndsTheActor() {
        return Stream.of(
                arguments(TestKeys.failure(Result.BTID_INVALID), KeyLookup.Unknown.class),
                arguments(TestKeys.failure(Result.NOT_AUTHORIZED), KeyLookup.NotAuthorised.class),
                arguments(TestKeys.failure(Result.TOO_BUSY), KeyLookup.Unavailable.class),
                arguments(Answer.success(Avps.NONE), KeyLookup.Unavailable.class),
                arguments(TestKeys.after(GbaMode.ME, Optional.of(Instant.EPOCH), List.of()), KeyLookup.Unknown.class));
    }

    @Test
    void silenceIsPassedOnWithItsCause() {
        find();
        bsf.receiveMessage().completeExceptionally(new LabException("no answer in time"));

        naf.expectMessage(new KeyLookup.NoAnswer("the BSF does not answer on Zn: no answer in time"));
    }

    private void find() {
        key.tell(new KeyActor.Find(new NafKeyRequest(BTID, NAF_ID, true, List.of()), naf.ref()));
    }

    private KeyLookup lookUp(Answer answer) {
        find();
        bsf.receiveMessage().complete(answer);
        return naf.receiveMessage();
    }

    private Answer lasting(Duration lifetime) {
        return TestKeys.after(GbaMode.ME, Optional.of(clock.instant().plus(lifetime)), List.of());
    }
}

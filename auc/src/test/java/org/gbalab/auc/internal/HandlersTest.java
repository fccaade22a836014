package org.gbalab.auc.internal;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gbalab.actors.internal.Futures;
import org.gbalab.actors.internal.runtime.ActorRuntime;
import org.gbalab.net.internal.diameter.ConnectedPeers;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.internal.diameter.Answer;
import org.gbalab.protocol.internal.diameter.Avps;
import org.gbalab.protocol.internal.diameter.Command;
import org.gbalab.protocol.internal.diameter.CxUser;
import org.gbalab.protocol.internal.diameter.Dictionary;
import org.gbalab.protocol.internal.diameter.Identity;
import org.gbalab.protocol.internal.diameter.RegistrationTermination;
import org.gbalab.protocol.internal.diameter.Result;
import org.gbalab.protocol.internal.diameter.VectorAnswer;
import org.gbalab.protocol.internal.diameter.VectorRequest;
import org.gbalab.protocol.internal.digest.AkaNonce;
import org.gbalab.protocol.internal.xml.FilterCriteria;
import org.gbalab.protocol.internal.xml.ImsSubscription;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the AuC answers on Cx (TS 29.228 6) and Zh (TS 29.109 4.2). */
class HandlersTest {
    @AutoClose
    private static final ActorRuntime RUNTIME = new ActorRuntime();

    private static final CxUser ALICE = new CxUser(Alice.IMPI, Alice.IMPI.temporaryImpu());
    private static final Avps CAPABILITIES = Avps.of(Dictionary.OPTIONAL_CAPABILITY.of(7));
    private static final VectorRequest PLAIN = new VectorRequest(Alice.IMPI, Optional.empty(), Optional.empty());
    private static final Impi NOBODY = new Impi("nobody@lab.test");

    @AutoClose
    private final SubscriberStore store;

    private final CxHandlers cx;
    private final ZhHandler zh;

    HandlersTest(@TempDir Path folder) {
        store = Alice.storeIn(folder);
        ThrottledLog errors = new ThrottledLog();
        SubscriberActor.Shared shared = new SubscriberActor.Shared(
                store, new ChangeWatcher(store), RUNTIME.randomness(), RUNTIME.trace(), errors, 256, 1L << 28);
        Issuer issuer = new Issuer(
                RUNTIME.entities(
                        "subscriber",
                        SubscriberActor.Command.class,
                        Duration.ofSeconds(30),
                        entity -> SubscriberActor.create(entity, shared)),
                store,
                errors);
        cx = new CxHandlers(
                store, issuer, new CxSettings(CAPABILITIES, FilterCriteria.NONE, List.of("bsf.test")), errors);
        zh = new ZhHandler(issuer);
    }

    @Test
    void cxGivesSeveralVectorsInTheUpperHalfOfTheSlots() {
        assertThat(mar(ALICE).avps().all(Dictionary.SIP_AUTH_DATA_ITEM))
                .map(item -> item.require(Dictionary.SIP_AUTHENTICATE, AkaNonce::of))
                .map(nonce -> Alice.sqnIn(nonce.rand(), nonce.autn()).ind())
                .containsExactlyInAnyOrderElementsOf(
                        IntStream.range(16, 32).boxed().toList());
    }

    @Test
    void cxRefusesAnImpuThatIsNotTheImpis() {
        assertThat(mar(new CxUser(Alice.IMPI, "sip:bob@lab.test")).result()).isEqualTo(Result.IDENTITIES_DONT_MATCH);
        assertThat(sar(new CxUser(Alice.IMPI, "tel:1"), CxUser.Assignment.REGISTRATION)
                        .result())
                .isEqualTo(Result.IDENTITIES_DONT_MATCH);
    }

    @Test
    void aUarTellsWhatTheLastSarAssigned() {
        assertThat(uar(CxUser.REGISTRATION).result()).isEqualTo(Result.FIRST_REGISTRATION);

        sar(ALICE, CxUser.Assignment.REGISTRATION);
        assertThat(uar(CxUser.REGISTRATION))
                .isEqualTo(new Answer(Result.SUBSEQUENT_REGISTRATION, Avps.of(Dictionary.SERVER_NAME.of("sip:s"))));
        assertThat(uar(CxUser.DEREGISTRATION).result()).isEqualTo(Result.SUCCESS);

        sar(ALICE, CxUser.Assignment.TIMEOUT_DEREGISTRATION);
        assertThat(uar(CxUser.DEREGISTRATION).result()).isEqualTo(Result.NOT_REGISTERED);
    }

    @Test
    void eachInterfaceHasItsOwnCodeForAnUnknownUser() {
        assertThat(mar(new CxUser(NOBODY, NOBODY.temporaryImpu())).result()).isEqualTo(Result.USER_UNKNOWN);
        assertThat(onZh(NOBODY).result()).isEqualTo(Result.IDENTITY_UNKNOWN);
    }

    @Test
    void aWrongAutsIsRefused() {
        VectorRequest request = new VectorRequest(Alice.IMPI, Optional.of(Alice.WRONG_AUTS), Optional.empty());

        assertThat(onCx(Command.CX_MULTIMEDIA_AUTH, request.toCx(ALICE.impu(), "sip:s"))
                        .result())
                .isEqualTo(Result.AUTHORIZATION_REJECTED);
        assertThat(onZh(request).result()).isEqualTo(Result.AUTHORIZATION_REJECTED);
    }

    @Test
    void bothImpisOfASubscriberDrawFromOneRange() {
        assertThat(Stream.of(Alice.IMPI, Alice.DERIVED_IMPI, Alice.IMPI))
                .map(impi -> VectorAnswer.of(onZh(impi).avps()).vector())
                .map(vector -> Alice.sqnIn(vector.rand(), vector.autn()).seq())
                .containsExactly(1L, 2L, 3L);
    }

    @Test
    void aStoreThatFailsGives5012() {
        store.close();

        assertThat(List.of(mar(ALICE), onZh(Alice.IMPI))).map(Answer::result).containsOnly(Result.UNABLE_TO_COMPLY);
    }

    @Test
    void aMarNamesTheScscfUnlessItIsTheLabsOwnBsfs() {
        from("bsf.test", Command.CX_MULTIMEDIA_AUTH, PLAIN.toCx(ALICE.impu(), "sip:guess"));
        assertThat(uar(CxUser.REGISTRATION))
                .isEqualTo(new Answer(
                        Result.FIRST_REGISTRATION, Avps.of(Dictionary.SERVER_CAPABILITIES.of(CAPABILITIES))));

        onCx(Command.CX_MULTIMEDIA_AUTH, PLAIN.toCx(ALICE.impu(), "sip:s"));
        assertThat(uar(CxUser.REGISTRATION).avps()).isEqualTo(Avps.of(Dictionary.SERVER_NAME.of("sip:s")));
        assertThat(lir(ALICE.impu()).result()).isEqualTo(Result.NOT_REGISTERED);

        sar(ALICE, CxUser.Assignment.AUTHENTICATION_FAILURE);
        assertThat(uar(CxUser.REGISTRATION).result()).isEqualTo(Result.FIRST_REGISTRATION);
    }

    @Test
    void anotherScscfTakesAUserOverWithAMarButNotWithASar() {
        sar(ALICE, CxUser.Assignment.REGISTRATION);
        Avps second = ALICE.toSar("sip:second", CxUser.Assignment.REGISTRATION);
        assertThat(from("second.test", Command.CX_SERVER_ASSIGNMENT, second))
                .isEqualTo(new Answer(Result.ALREADY_REGISTERED, Avps.of(Dictionary.SERVER_NAME.of("sip:s"))));

        from("second.test", Command.CX_MULTIMEDIA_AUTH, PLAIN.toCx(ALICE.impu(), "sip:second"));
        assertThat(from("second.test", Command.CX_SERVER_ASSIGNMENT, second).result())
                .isEqualTo(Result.SUCCESS);
        sar(ALICE, CxUser.Assignment.TIMEOUT_DEREGISTRATION);
        assertThat(lir(ALICE.impu()).avps().find(Dictionary.SERVER_NAME)).contains("sip:second");
    }

    @Test
    void aLirFindsAUserUnderEachSpellingOfEachIdentityAlsoAfterAChange() {
        sar(ALICE, CxUser.Assignment.REGISTRATION);
        change(Map.of("impus", "sip:+15550100@lab.test,tel:+15550100"));

        assertThat(List.of(
                        "sip:+15550100@LAB.test;user=phone",
                        "tel:+1-555-0100",
                        ALICE.impu(),
                        Alice.DERIVED_IMPI.temporaryImpu()))
                .map(this::lir)
                .containsOnly(Answer.success(Avps.of(Dictionary.SERVER_NAME.of("sip:s"))));

        change(Map.of("impus", "tel:2"));
        assertThat(lir("tel:2;phone-context=lab.test").result()).isEqualTo(Result.SUCCESS);
        assertThat(List.of("tel:+15550100", "sip:nobody@lab.test", "", "sip:\0"))
                .map(impu -> lir(impu).result())
                .containsOnly(Result.USER_UNKNOWN);
    }

    @Test
    void anOriginatingRequestGetsAnScscfForAUserWhoIsNotRegistered() {
        change(Map.of("impus", "tel:1"));
        Avps impu = Avps.of(Dictionary.PUBLIC_IDENTITY.of("tel:1"));
        assertThat(onCx(Command.CX_LOCATION_INFO, impu.plus(Dictionary.ORIGINATING_REQUEST.of(0)))
                        .result())
                .isEqualTo(Result.UNREGISTERED_SERVICE);

        Answer saa = onCx(
                Command.CX_SERVER_ASSIGNMENT,
                impu.plus(Dictionary.SERVER_NAME.of("sip:s"), Dictionary.SERVER_ASSIGNMENT_TYPE.of(3)));

        assertThat(saa.avps()
                        .require(Dictionary.USER_DATA, ImsSubscription::parse)
                        .privateId())
                .isEqualTo(Alice.IMPI.text());
        assertThat(lir("tel:1").result()).isEqualTo(Result.SUCCESS);
    }

    @ParameterizedTest
    @CsvSource({"Digest-AKAv2-MD5, Digest-AKAv2-MD5", "unknown, Digest-AKAv1-MD5"})
    void theAnswerNamesTheSchemeThatWasAskedFor(String asked, String answered) {
        Avps request = ALICE.toAvps()
                .plus(
                        Dictionary.SIP_NUMBER_AUTH_ITEMS.of(1),
                        Dictionary.SIP_AUTH_DATA_ITEM.of(Avps.of(Dictionary.SIP_AUTHENTICATION_SCHEME.of(asked))));

        assertThat(onCx(Command.CX_MULTIMEDIA_AUTH, request)
                        .avps()
                        .require(Dictionary.SIP_AUTH_DATA_ITEM)
                        .find(Dictionary.SIP_AUTHENTICATION_SCHEME))
                .contains(answered);
    }

    @ParameterizedTest
    @CsvSource({"2001, 2", "3004, 3"})
    void anScscfThatWasAwayHearsOfARemovalOnceItIsBackButNotForEver(int laterAnswers, int sent) {
        sar(ALICE, CxUser.Assignment.REGISTRATION);
        store.transact(records -> {
            records.remove(records.find(Alice.IMPI).orElseThrow());
            return true;
        });
        List<Impi> told = new ArrayList<>();

        Set<String> connected = new HashSet<>();
        Terminator terminator = new Terminator(store, new ConnectedPeers() {
            @Override
            public boolean hasRelay() {
                return true;
            }

            @Override
            public boolean isConnected(String host) {
                return connected.contains(host);
            }

            @Override
            public CompletionStage<Answer> ask(Identity peer, Command command, Avps request) {
                if (connected.isEmpty()) {
                    return completedFuture(new Answer(Result.UNABLE_TO_DELIVER, Avps.NONE));
                }
                told.add(RegistrationTermination.of(request).impi());
                return completedFuture(
                        new Answer(told.size() == 1 ? Result.TOO_BUSY : new Result(laterAnswers, false), Avps.NONE));
            }
        });

        IntStream.range(0, 100).forEach(round -> Futures.await(terminator.round()));
        connected.add("scscf.test");
        IntStream.range(0, 5).forEach(round -> Futures.await(terminator.round()));
        assertThat(told).hasSize(sent).containsOnly(Alice.IMPI);
    }

    private void change(Map<String, String> fields) {
        store.transact(records -> {
            Subscription old = records.find(Alice.IMPI).orElseThrow();
            records.replace(old, Subscription.of(old.toData().plus(fields)), Instant.EPOCH);
            return true;
        });
    }

    private Answer lir(String impu) {
        return onCx(Command.CX_LOCATION_INFO, Avps.of(Dictionary.PUBLIC_IDENTITY.of(impu)));
    }

    private Answer uar(int type) {
        return onCx(Command.CX_USER_AUTHORIZATION, ALICE.toUar("lab.test", type));
    }

    private Answer mar(CxUser user) {
        return onCx(Command.CX_MULTIMEDIA_AUTH, user.toAvps().plus(Dictionary.SIP_NUMBER_AUTH_ITEMS.of(1000)));
    }

    private Answer sar(CxUser user, CxUser.Assignment type) {
        return onCx(Command.CX_SERVER_ASSIGNMENT, user.toSar("sip:s", type));
    }

    private Answer onCx(Command command, Avps request) {
        return from("scscf.test", command, request);
    }

    private Answer from(String host, Command command, Avps request) {
        return Futures.await(cx.all()
                .get(command)
                .handle(host, request.plus(new Identity(host, "test").toAvps().list())));
    }

    private Answer onZh(Impi impi) {
        return onZh(new VectorRequest(impi, Optional.empty(), Optional.empty()));
    }

    private Answer onZh(VectorRequest request) {
        return Futures.await(zh.handle("bsf.test", request.toZh()));
    }
}

package org.gbalab.nafkc.internal.naf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gbalab.nafkc.internal.TestKeys.BTID;
import static org.gbalab.nafkc.internal.TestKeys.KS_EXT_NAF;
import static org.gbalab.nafkc.internal.TestKeys.KS_INT_NAF;
import static org.gbalab.nafkc.internal.TestKeys.PATIENCE;

import com.typesafe.config.ConfigFactory;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.gbalab.actors.internal.Futures;
import org.gbalab.actors.internal.Quota;
import org.gbalab.actors.internal.Settings;
import org.gbalab.actors.internal.runtime.ActorRuntime;
import org.gbalab.nafkc.internal.TestKeys;
import org.gbalab.nafkc.internal.TestZn;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.gba.NafId;
import org.gbalab.protocol.gba.NafKey;
import org.gbalab.protocol.gba.UaProtocol;
import org.gbalab.protocol.internal.diameter.NafKeyRequest;
import org.gbalab.protocol.internal.diameter.Result;
import org.gbalab.protocol.internal.digest.DigestAlgorithm;
import org.gbalab.protocol.internal.digest.DigestChallenge;
import org.gbalab.protocol.internal.digest.DigestCredentials;
import org.gbalab.protocol.internal.digest.DigestTerms;
import org.gbalab.protocol.internal.digest.Qop;
import org.gbalab.protocol.internal.digest.UaRealm;
import org.gbalab.protocol.internal.http.HttpRequest;
import org.gbalab.protocol.internal.http.HttpResponse;
import org.gbalab.trace.internal.Deviations;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** What published client sources need from a NAF and what they send, and what Ua refuses. No real client has been run. */
class DigestUaTest {
    private static final String NAF = "naf.lab.test";
    private static final HttpRequest GET = HttpRequest.of("GET", NAF, "/whoami");
    private static final HttpRequest PUT = HttpRequest.of(
                    "PUT", NAF, "/simservs.ngn.etsi.org/users/" + Users.IDENTITY + "/simservs.xml?x=1")
            .withBody("application/xml", Octets.utf8("<simservs>é</simservs>"));
    private static final HttpRequest POST =
            HttpRequest.of("POST", NAF, "/whoami").withBody("text/plain", PUT.body());
    private static final HttpRequest FROM_THE_CARD = GET.with("User-Agent", "applet; 3gpp-gba-uicc");
    private static final Octets LATIN_1 = Octets.copyOf(PUT.body().toText().getBytes(ISO_8859_1));
    private static final Octets PAGE = Octets.utf8("the page");

    @AutoClose
    private static final ActorRuntime RUNTIME = new ActorRuntime();

    private final TestZn zn = new TestZn(TestKeys.after(GbaMode.U));
    private final Client usual = new Client("");

    @Test
    void authComesFirstAndAuthIntIsOnOffer() {
        DigestChallenge challenge = usual.challenge(PUT);

        assertThat(challenge.qops()).containsExactly(Qop.AUTH, Qop.AUTH_INT);
        for (Qop qop : challenge.qops()) {
            DigestTerms terms = new DigestTerms(
                    challenge.algorithm(),
                    BTID.text(),
                    challenge.realm(),
                    usual.challenge(PUT).nonce(),
                    PUT.target(),
                    qop,
                    "00000001",
                    "c");
            assertThat(usual.send(PUT, terms, KS_EXT_NAF, PUT.body()).status()).isEqualTo(200);
        }
    }

    @Test
    void thePasswordIsTheKeyInBase64AndRspauthCoversTheBodyThatIsSent() {
        Octets password = Octets.utf8("tmSvCbnPda49BMmzFTKV5SEGPEOOjmeIGaWQZZxq+x0=");

        Map.of("GET", PAGE, "HEAD", Octets.EMPTY).forEach((method, sent) -> {
            DigestTerms terms = terms(usual.challenge(GET), 1);
            HttpResponse response = usual.send(HttpRequest.of(method, NAF, "/whoami"), terms, KS_EXT_NAF, Octets.EMPTY);
            assertThat(response.headers().first("Authentication-Info").orElseThrow())
                    .contains(terms.rspauth(password, sent));
        });
    }

    @Test
    void theUriMayLackTheQueryExceptForPut() {
        assertThat(usual.answer(HttpRequest.of("GET", NAF, "/whoami?x=1"), "/whoami", Octets.EMPTY)
                        .status())
                .isEqualTo(200);
        assertThatThrownBy(() -> usual.answer(PUT, PUT.path(), PUT.body())).isInstanceOf(BadInputException.class);
    }

    @Test
    void anAbsoluteUriMustNameThisHost() {
        assertThat(usual.answer(GET, "http://" + NAF + "/whoami", Octets.EMPTY).status())
                .isEqualTo(200);
        assertThatThrownBy(() -> usual.answer(GET, "http://other.example/whoami", Octets.EMPTY))
                .isInstanceOf(BadInputException.class);
    }

    @Test
    void aBodyMayBeHashedAsLatin1ButLeftOutOnlyOnRequest() {
        Client lenient = new Client("naf.lenient-bodies = true");

        assertThat(List.of(usual.answer(PUT, PUT.target(), LATIN_1), usual.answer(POST, POST.target(), Octets.EMPTY)))
                .map(HttpResponse::status)
                .containsExactly(200, 401);
        assertThat(List.of(
                        lenient.answer(PUT, PUT.target(), LATIN_1),
                        lenient.answer(POST, POST.target(), Octets.EMPTY),
                        lenient.answer(PUT, PUT.target(), Octets.EMPTY)))
                .map(HttpResponse::status)
                .containsExactly(200, 200, 401);
    }

    @Test
    void strictRefusesWhatIsOtherwiseTolerated() {
        Client strict = new Client("strict = true");

        assertThat(strict.answer(PUT).status()).isEqualTo(200);
        assertThatThrownBy(() -> strict.answer(PUT, PUT.target(), LATIN_1)).hasMessageContaining("strict");
        assertThatThrownBy(() -> strict.answer(HttpRequest.of("GET", NAF, "/whoami?x=1"), "/whoami", Octets.EMPTY))
                .hasMessageContaining("strict");
    }

    @Test
    void anAlgorithmThatIsNotOnOfferIsRefused() {
        DigestTerms md5 = terms(usual.challenge(GET), 1);

        assertThatThrownBy(() -> new Client("naf.algorithms = [SHA-256]").send(GET, md5, KS_EXT_NAF, Octets.EMPTY))
                .hasMessageContaining("the algorithm must be one of");
    }

    @Test
    void anMd5DigestMayNameTheLastChallengesAlgorithmWhileMd5IsOnOffer() {
        assertThat(usual.answerAsAndroid(KS_EXT_NAF).status()).isEqualTo(200);
        assertThat(usual.answerAsAndroid(KS_INT_NAF).status()).isEqualTo(401);
        assertThat(new Client("naf.algorithms = [SHA-256]")
                        .answerAsAndroid(KS_EXT_NAF)
                        .status())
                .isEqualTo(401);
        assertThatThrownBy(() -> new Client("strict = true").answerAsAndroid(KS_EXT_NAF))
                .hasMessageContaining("strict");
    }

    @Test
    void aFinalSlashMayDifferOnlyAfterTheDocumentOfCallSettings() {
        String document = PUT.path();
        assertThat(usual.answer(HttpRequest.of("GET", NAF, document), document + "/", Octets.EMPTY)
                        .status())
                .isEqualTo(200);
        assertThat(usual.answer(HttpRequest.of("GET", NAF, document + "/"), document, Octets.EMPTY)
                        .status())
                .isEqualTo(200);
        assertThatThrownBy(() -> usual.answer(GET, "/whoami/", Octets.EMPTY)).hasMessageContaining("another resource");
    }

    @Test
    void laterRequestsNeedNoChallengeAndMayCountFromAnywhere() {
        DigestChallenge challenge = usual.challenge(GET);

        assertThat(Stream.of(7, 9, 8, 9)
                        .map(count -> usual.send(GET, terms(challenge, count), KS_EXT_NAF, Octets.EMPTY)
                                .status()))
                .containsExactly(200, 200, 200, 401);
    }

    @Test
    void aNonceThatWasNeverIssuedIsNotTakenAndIsCalledStale() {
        DigestChallenge forged = new DigestChallenge(
                UaRealm.ME.realm(NAF),
                "7f" + "0".repeat(62),
                DigestAlgorithm.MD5,
                List.of(Qop.AUTH),
                Optional.empty(),
                false);

        assertThat(challengeOf(usual.send(GET, terms(forged, 1), KS_EXT_NAF, Octets.EMPTY))
                        .stale())
                .isTrue();
    }

    @Test
    void aWrongDigestMeansBootstrapAgainAndUsesNoCountUp() {
        DigestTerms terms = terms(usual.challenge(GET), 1);

        assertThat(challengeOf(usual.send(GET, terms, KS_INT_NAF, Octets.EMPTY)).stale())
                .isFalse();
        assertThat(usual.send(GET, terms, KS_EXT_NAF, Octets.EMPTY).status()).isEqualTo(200);
    }

    @Test
    void eachAnswerOfZnHasItsOwnStatus() {
        zn.answerWith(TestKeys.failure(Result.BTID_INVALID));
        assertThat(challengeOf(usual.answer(GET)).stale()).isFalse();
        zn.answerWith(TestKeys.failure(Result.NOT_AUTHORIZED));
        assertThat(usual.answer(GET).status()).isEqualTo(403);
        zn.answerWith(TestKeys.failure(Result.TOO_BUSY));
        assertThat(usual.answer(GET).status()).isEqualTo(503);
        zn.fallSilent();
        assertThat(usual.answer(GET).status()).isEqualTo(504);
    }

    @Test
    void anAnswerInAnotherRealmCostsTheBsfNothing() {
        DigestChallenge elsewhere = usual.challenge(GET.with("Host", "xcap.ims.mnc001.mcc001.pub.3gppnetwork.org"));

        assertThat(usual.send(GET, terms(elsewhere, 1), KS_EXT_NAF, Octets.EMPTY)
                        .status())
                .isEqualTo(401);
        assertThat(zn.requests()).isEmpty();
    }

    @Test
    void theRealmAndTheNafIdRepeatTheHostOctetForOctet() {
        HttpRequest shouted = GET.with("Host", "NAF.Lab.Test:8081");

        assertThat(usual.challenge(shouted).realm()).isEqualTo("3GPP-bootstrapping@NAF.Lab.Test");
        assertThat(usual.answer(shouted).status()).isEqualTo(200);
        assertThat(zn.requests())
                .map(NafKeyRequest::nafId)
                .containsExactly(NafId.of("NAF.Lab.Test", UaProtocol.HTTP_DIGEST));
    }

    @Test
    void theCardsRealmTakesKsIntNafUnlessToldOtherwise() {
        DigestChallenge challenge = usual.challenge(FROM_THE_CARD);

        assertThat(challenge.realm()).isEqualTo("3GPP-bootstrapping-uicc@naf.lab.test");
        assertThat(usual.send(FROM_THE_CARD, terms(challenge, 1), KS_INT_NAF, Octets.EMPTY)
                        .status())
                .isEqualTo(200);
        assertThat(usual.answer(FROM_THE_CARD).status()).isEqualTo(401);
        assertThat(new Client("naf.uicc-realm-means-ext-key = true")
                        .answer(FROM_THE_CARD)
                        .status())
                .isEqualTo(200);
    }

    @Test
    void theCardsRealmIsClosedAfterGbaMe() {
        zn.answerWith(TestKeys.after(GbaMode.ME));

        assertThat(usual.answer(FROM_THE_CARD).toString()).contains("403", "needs Ks_int_NAF");
    }

    private static DigestTerms terms(DigestChallenge challenge, int count) {
        return challenge.terms(BTID.text(), GET.target(), count, "c");
    }

    private static DigestChallenge challengeOf(HttpResponse response) {
        assertThat(response.status()).as(response.toString()).isEqualTo(401);
        return DigestChallenge.find(response.headers().all("WWW-Authenticate"), algorithm -> true);
    }

    /** Of a NAF of its own, whose service answers everything with {@link #PAGE}. */
    private final class Client {
        private final NafSettings settings;
        private final DigestUa ua;

        Client(String changes) {
            Settings lab = new Settings(ConfigFactory.parseString(changes).withFallback(Settings.defaults()));
            Deviations deviations = new Deviations(RUNTIME.trace(), lab.flag("strict"));
            Service service = (request, user, identities) -> completedFuture(HttpResponse.of(200, "text/plain", PAGE));
            settings = NafSettings.read(lab.section("naf"));
            ua = new DigestUa(
                    settings,
                    zn.cache(RUNTIME, lab.text("naf.gsid")),
                    new Nonces(RUNTIME, new Quota(100), PATIENCE, settings.nonceLifetime()),
                    new Gate(settings, service, deviations, /* derivesIdentity= */ false),
                    RUNTIME.trace(),
                    deviations);
        }

        DigestChallenge challenge(HttpRequest request) {
            return challengeOf(send(request));
        }

        HttpResponse answer(HttpRequest request) {
            return answer(request, request.target(), request.body());
        }

        HttpResponse answer(HttpRequest request, String uri, Octets hashedBody) {
            return send(request, challenge(request).terms(BTID.text(), uri, 1, "c"), KS_EXT_NAF, hashedBody);
        }

        HttpResponse answerAsAndroid(NafKey key) {
            DigestCredentials named = new DigestCredentials(
                            terms(challenge(GET), 10), "", Optional.empty(), Optional.empty())
                    .with(DigestAlgorithm.SHA_256);
            String md5 = named.with(DigestAlgorithm.MD5)
                    .terms()
                    .response(Octets.utf8(key.digestPassword()), "GET", Octets.EMPTY);
            return send(GET.with(
                    "Authorization",
                    new DigestCredentials(named.terms(), md5, Optional.empty(), Optional.empty()).toHeader()));
        }

        HttpResponse send(HttpRequest request, DigestTerms terms, NafKey key, Octets hashedBody) {
            String response = terms.response(Octets.utf8(key.digestPassword()), request.method(), hashedBody);
            return send(request.with(
                    "Authorization",
                    new DigestCredentials(terms, response, Optional.empty(), Optional.empty()).toHeader()));
        }

        private HttpResponse send(HttpRequest request) {
            return Futures.await(ua.serve(request, settings.fqdn(request.host()).orElseThrow(), Optional.empty()));
        }
    }
}

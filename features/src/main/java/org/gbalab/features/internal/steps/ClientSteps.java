package org.gbalab.features.internal.steps;

import io.cucumber.java.en.When;
import java.io.IOException;
import java.net.Proxy;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.gbalab.actors.internal.Futures;
import org.gbalab.auc.internal.Subscription;
import org.gbalab.diagnosis.internal.KnownKeys;
import org.gbalab.net.internal.http.HttpConnection;
import org.gbalab.net.internal.http.Url;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.Auts;
import org.gbalab.protocol.aka.Rand;
import org.gbalab.protocol.aka.Res;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.gba.GbaU;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.NafId;
import org.gbalab.protocol.gba.UaProtocol;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.digest.AkaNonce;
import org.gbalab.protocol.internal.digest.DigestChallenge;
import org.gbalab.protocol.internal.digest.DigestCredentials;
import org.gbalab.protocol.internal.digest.DigestTerms;
import org.gbalab.protocol.internal.digest.Qop;
import org.gbalab.protocol.internal.http.HttpRequest;
import org.gbalab.trace.internal.Party;
import org.gbalab.trace.internal.ReferencePoint;
import org.gbalab.trace.internal.TraceEvent;
import org.gbalab.ue.DerivedKey;

/** Clients that make the well-known mistakes on Ub and Ua, and an eavesdropper who replays. */
public final class ClientSteps {
    private final Scene scene;
    private final ScriptedClient client;

    public ClientSteps(Scene scene, ScriptedClient client) {
        this.scene = scene;
        this.client = client;
    }

    @When("a client of {string} bootstraps, but {}")
    public void bootstrap(String name, String mistake) {
        Impi impi = scene.person(name).impi;
        Subscription subscription = scene.stage().knownLab().subscription(impi).orElseThrow();
        scene.beginAction();
        HttpConnection bsf = client.connect("ub", Party.BSF, Optional.empty());
        HttpRequest get = HttpRequest.of("GET", impi.bsfName(), "/");
        DigestChallenge challenge = ScriptedClient.challenge(
                bsf, get.with("Authorization", DigestCredentials.identityHeader(impi.text(), impi.bsfName(), "/")));
        Rand rand = AkaNonce.parse(challenge.nonce()).rand();
        Res plain = new Res(subscription.algorithm().f2345(rand).res());
        Octets right = (subscription.gba().gba().orElseThrow() == GbaMode.U ? GbaU.flip(plain) : plain).octets();

        DigestTerms terms = new DigestTerms(
                challenge.algorithm(),
                impi.text(),
                mistake.equals("names another realm") ? "elsewhere" : challenge.realm(),
                challenge.nonce(),
                "/",
                Qop.AUTH_INT,
                "00000001",
                "0a4f113b");
        Function<Octets, String> digest = password -> terms.response(password, "GET", Octets.EMPTY);
        String response = switch (mistake) {
            case "cuts RES at a zero byte" ->
                digest.apply(right.slice(0, Octets.join(right, Octets.of(0)).indexOf(Octets.of(0), 0)));
            case "sends RES as hex" -> digest.apply(Octets.utf8(right.toHex()));
            case "does not flip RES" -> digest.apply(plain.octets());
            case "flips RES" -> digest.apply(GbaU.flip(plain).octets());
            case "takes OPc for OP" ->
                digest.apply(new KnownKeys(any -> Optional.empty(), any -> Optional.empty(), List::of)
                        .mixUps(subscription.algorithm())
                        .get(0)
                        .algorithm()
                        .f2345(rand)
                        .res());
            case "guesses RES" -> digest.apply(scene.runtime().randomness().next(right.length()));
            case "names another realm" -> digest.apply(right);
            case "forges AUTS" -> digest.apply(Octets.EMPTY);
            case "gives the challenge up" -> "";
            case "answers an hour later" -> {
                scene.stage().ownLab().context().runtime().clock().skip(Duration.ofHours(1));
                yield digest.apply(right);
            }
            default -> throw ScriptedClient.unknownMistake(mistake);
        };
        Optional<Auts> auts = Optional.of(new Auts(scene.runtime().randomness().next(14)))
                .filter(forged -> mistake.equals("forges AUTS"));
        Futures.await(bsf.send(get.with(
                "Authorization", new DigestCredentials(terms, response, challenge.opaque(), auts).toHeader())));
    }

    @When("a client of {string} posts to {string}, but {}")
    public void post(String name, String address, String mistake) {
        Url url = Url.parse(address);
        NafId nafId = switch (mistake) {
            case "ends the NAF_ID in zeros" -> NafId.of(url.host(), UaProtocol.UNSPECIFIED);
            case "puts the port into the NAF_ID" -> NafId.of(url.authority(), UaProtocol.HTTP_DIGEST);
            case "lowers the case of the NAF_ID" -> NafId.of(Text.lower(url.host()), UaProtocol.HTTP_DIGEST);
            default -> NafId.of(url.host(), UaProtocol.HTTP_DIGEST);
        };
        DerivedKey key = scene.person(name).me().deriveNafKey(nafId).orElseThrow();
        scene.beginAction();
        HttpConnection naf = client.connect("naf", Party.NAF, Optional.empty());
        HttpRequest post = HttpRequest.of("POST", url.authority(), url.target())
                .with("User-Agent", mistake.equals("claims to be on the card") ? "3gpp-gba-uicc" : "3gpp-gba")
                .withBody("text/plain", Octets.utf8("hello"));
        DigestChallenge challenge = ScriptedClient.challenge(naf, post);

        DigestTerms terms = challenge.terms(
                key.btid().text(),
                mistake.equals("names another resource in the digest") ? "/elsewhere" : url.target(),
                1,
                "0a4f113b");
        Octets password = switch (mistake) {
            case "uses the key as hex" -> Octets.utf8(key.key().toHex());
            case "guesses the key" -> scene.runtime().randomness().next(44);
            case "ends the NAF_ID in zeros",
                    "puts the port into the NAF_ID",
                    "lowers the case of the NAF_ID",
                    "claims to be on the card",
                    "names another resource in the digest",
                    "hashes an empty body",
                    "answers ten minutes later" -> Octets.utf8(key.key().digestPassword());
            default -> throw ScriptedClient.unknownMistake(mistake);
        };
        if (mistake.equals("answers ten minutes later")) {
            scene.stage().ownLab().context().runtime().clock().skip(Duration.ofMinutes(10));
        }
        String response =
                terms.response(password, "POST", mistake.equals("hashes an empty body") ? Octets.EMPTY : post.body());
        Futures.await(naf.send(post.with(
                "Authorization",
                new DigestCredentials(terms, response, challenge.opaque(), Optional.empty()).toHeader())));
    }

    /** The very same bytes, on a new connection without TLS. */
    @When("the last {point} request is replayed")
    public void replay(ReferencePoint point) throws IOException {
        scene.stage().ownLab();
        if (point != ReferencePoint.UB && point != ReferencePoint.UA) {
            throw new BadInputException("on " + point + ", use: the next " + point + " request is replayed");
        }
        TraceEvent request = Person.last(
                scene.events().stream()
                        .filter(event -> event.is(TraceEvent.Kind.REQUEST, point) && event.from() == Party.ME)
                        .toList(),
                "a request of the ME on " + point);
        scene.beginAction();
        try (Socket socket = new Socket(Proxy.NO_PROXY)) {
            socket.connect(scene.context()
                    .endpoints()
                    .first(point == ReferencePoint.UB ? "ub" : "naf")
                    .resolve());
            socket.setSoTimeout(30_000);
            socket.getOutputStream().write(request.bytes(true).toArray());
            Expect.that(socket.getInputStream().read() >= 0, "the node closed the connection without an answer");
        }
    }
}

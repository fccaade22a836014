package org.gbalab.features.internal.steps;

import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.gbalab.actors.internal.Futures;
import org.gbalab.ims.internal.Registrar;
import org.gbalab.net.internal.sip.SipConnection;
import org.gbalab.net.internal.sip.SipTransport;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.Ck;
import org.gbalab.protocol.aka.Ik;
import org.gbalab.protocol.aka.Res;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.aka.Verdict;
import org.gbalab.protocol.internal.digest.AkaNonce;
import org.gbalab.protocol.internal.digest.DigestAlgorithm;
import org.gbalab.protocol.internal.digest.DigestChallenge;
import org.gbalab.protocol.internal.digest.DigestCredentials;
import org.gbalab.protocol.internal.digest.DigestTerms;
import org.gbalab.protocol.internal.http.HttpRequest;
import org.gbalab.protocol.internal.sip.SipRequest;
import org.gbalab.protocol.internal.sip.SipResponse;
import org.gbalab.trace.internal.Link;
import org.gbalab.trace.internal.Party;
import org.gbalab.trace.internal.ReferencePoint;
import org.gbalab.ue.Outcome;
import org.gbalab.ue.Registration;
import org.gbalab.ue.internal.ImsClient;
import org.gbalab.ue.internal.card.CardIdentity;
import org.gbalab.ue.internal.card.CardSession;

/** Registration, and challenges of either kind that a scenario keeps for later. */
public final class ImsSteps {
    private static final Link GM = new Link(Party.ME, Party.IMS, ReferencePoint.GM);

    /** A challenge, and how its answer goes back. That gives the status. */
    private record Held(
            DigestChallenge challenge, boolean gbaU, String method, String uri, ToIntFunction<String> reply) {}

    private final Scene scene;
    private final ScriptedClient client;
    private final Map<String, Held> held = new HashMap<>();

    public ImsSteps(Scene scene, ScriptedClient client) {
        this.scene = scene;
        this.client = client;
    }

    @When("{string} registers")
    public void register(String name) {
        registerFor(name, Duration.ofHours(1));
    }

    @When("{string} registers for {duration}")
    public void registerFor(String name, Duration lifetime) {
        scene.stage().requireRegistrar();
        scene.act(scene.person(name), me -> me.register(lifetime));
    }

    @Given("{string} has registered")
    public void hasRegistered(String name) {
        register(name);
        registration();
    }

    @When("{string} de-registers")
    public void deregister(String name) {
        registerFor(name, Duration.ZERO);
    }

    @Then("{string} is registered with {word} for {duration}")
    public void registered(String name, String algorithm, Duration lifetime) {
        Registration done = registration();
        Expect.equal("the last registration was that of", done.impi(), scene.person(name).impi);
        Expect.equal("the registration was with", done.algorithm(), algorithm);
        Expect.equal("the registration is for", done.lifetime(), lifetime);
    }

    @Then("the associated URIs are {string}")
    public void associated(String uris) {
        Expect.equal("the associated URIs are", registration().associatedUris(), Text.split(uris, ','));
    }

    @Then("the registrar has {int} contact(s) of {string}")
    public void contacts(int count, String name) {
        long held = scene.stage()
                .ownLab()
                .network()
                .node(Registrar.class)
                .orElseThrow(() -> new AssertionError("the registrar is not running"))
                .contacts(scene.runtime().clock().instant())
                .filter(contact -> contact.impi().equals(scene.person(name).impi))
                .count();
        Expect.that(
                held == count,
                "the registrar has " + Expect.count(held, "contact") + " of " + Text.quote(name) + ", not " + count);
    }

    @Then("no Gm message holds a key of the vector")
    public void noKeyOnGm() {
        List<Octets> keys = scene.events().stream()
                .flatMap(event -> Stream.of("CK", "IK").flatMap(key -> event.field(key).stream()))
                .map(Octets::hex)
                .toList();
        Expect.that(!keys.isEmpty(), "the card gave no keys to look for");
        List<Octets> messages = scene.events().stream()
                .filter(event -> event.point() == ReferencePoint.GM)
                .map(event -> event.bytes(true))
                .toList();
        Expect.that(!messages.isEmpty(), "there was no Gm message to look into");
        Expect.that(
                messages.stream()
                        .noneMatch(bytes -> keys.stream()
                                .anyMatch(key -> bytes.indexOf(key, 0) >= 0
                                        || Text.lower(bytes.toText()).contains(key.toHex())
                                        || bytes.toText().contains(key.toBase64()))),
                "a Gm message holds CK or IK");
    }

    @Given("the registrar has sent {string} the challenge {string}")
    public void challengeFromRegistrar(String name, String label) {
        scene.stage().requireRegistrar();
        CardIdentity card = withCard(name, CardSession::identity);
        Stage.require(
                scene.person(name).isSimulated() || !card.impus().isEmpty(),
                "the card that was given has no public identity");
        SipConnection registrar = scene.resources()
                .add(Futures.await(SipConnection.open(
                        scene.stage().knownLab().context().endpoints().first("sip"),
                        SipTransport.TCP,
                        GM,
                        Duration.ofSeconds(30),
                        scene.context().sockets())));
        String callId = scene.runtime().randomness().next(8).toHex();
        AtomicInteger sequence = new AtomicInteger();
        Function<String, SipResponse> send = authorization ->
                Futures.await(registrar.send(ImsClient.request(card, registrar, callId, sequence.incrementAndGet())
                        .with("Contact", "<sip:" + registrar.local() + ">")
                        .with("Authorization", authorization)));
        String uri = "sip:" + card.domain();
        SipResponse response =
                send.apply(DigestCredentials.identityHeader(card.impi().text(), card.domain(), uri));
        held.put(
                label,
                new Held(
                        DigestChallenge.find(response.headers().all("WWW-Authenticate"), DigestAlgorithm::isAka),
                        false,
                        SipRequest.REGISTER,
                        uri,
                        authorization -> send.apply(authorization).status()));
    }

    @Given("the BSF has sent {string} the challenge {string}")
    public void challengeFromBsf(String name, String label) {
        CardIdentity card = withCard(name, CardSession::identity);
        HttpRequest get = HttpRequest.of("GET", card.bsfName(), "/");
        DigestChallenge challenge = ScriptedClient.challenge(
                client.connect("ub", Party.BSF, Optional.empty()),
                get.with(
                        "Authorization",
                        DigestCredentials.identityHeader(card.impi().text(), card.bsfName(), "/")));
        held.put(
                label,
                new Held(
                        challenge,
                        scene.lab().meModel().gbaWith(card) == GbaMode.U,
                        "GET",
                        "/",
                        authorization -> Futures.await(client.connect("ub", Party.BSF, Optional.empty())
                                        .send(get.with("Authorization", authorization)))
                                .status()));
    }

    /** It succeeds if the card takes the challenge, and the node then takes the card's response. */
    @When("{string} answers the challenge {string}")
    public void answer(String name, String label) {
        answerAmiss(name, label, "");
    }

    @When("{string} answers the challenge {string}, but {}")
    public void answerAmiss(String name, String label, String mistake) {
        Held open = Optional.ofNullable(held.get(label))
                .orElseThrow(() -> new BadInputException("no step has sent a challenge " + Text.quote(label)));
        AkaNonce nonce = AkaNonce.parse(open.challenge().nonce());
        scene.act(() -> {
            Verdict verdict = withCard(
                    name,
                    card -> open.gbaU()
                            ? card.bootstrap(nonce.rand(), nonce.autn())
                            : card.authenticate(nonce.rand(), nonce.autn()));
            if (verdict.response().isEmpty()) {
                return new Outcome.Failed<>(
                        Outcome.Reason.CARD_REFUSED,
                        "the card refuses the " + (verdict instanceof Verdict.OutOfSync ? "SQN" : "MAC"));
            }
            DigestTerms terms = open.challenge().terms(scene.person(name).impi.text(), open.uri(), 1, "0a4f113b");
            int status = open.reply()
                    .applyAsInt((mistake.isEmpty()
                                    ? DigestCredentials.answering(open.challenge(), terms, verdict, open.method())
                                    : new DigestCredentials(
                                            terms,
                                            terms.response(
                                                    wrongPassword(mistake, terms.algorithm(), verdict),
                                                    open.method(),
                                                    Octets.EMPTY),
                                            open.challenge().opaque(),
                                            Optional.empty()))
                            .toHeader());
            return status == 200
                    ? new Outcome.Done<>(status)
                    : new Outcome.Failed<>(Outcome.Reason.NETWORK_REFUSED, "the node answers " + status);
        });
    }

    private static Octets wrongPassword(String mistake, DigestAlgorithm algorithm, Verdict verdict) {
        Res res = verdict.response().orElseThrow();
        if (mistake.equals("puts CK before IK") && verdict instanceof Verdict.Accepted keys) {
            return algorithm.password(
                    res, new Ck(keys.ik().octets()), new Ik(keys.ck().octets()));
        }
        return switch (mistake) {
            case "sends RES as hex" -> Octets.utf8(res.toHex());
            case "uses RES alone" -> res.octets();
            default -> throw ScriptedClient.unknownMistake(mistake);
        };
    }

    private <T> T withCard(String name, Function<CardSession, T> work) {
        return scene.person(name).inSession(work);
    }

    private Registration registration() {
        if (scene.outcome() instanceof Outcome.Failed<?> failed) {
            throw new AssertionError("it failed: " + failed.message());
        }
        if (scene.outcome().orElseThrow() instanceof Registration registration) {
            return registration;
        }
        throw new BadInputException("the last action was not a registration");
    }
}

package org.gbalab.features.internal.steps;

import static java.util.stream.Collectors.joining;
import static org.gbalab.protocol.Octets.hex;

import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.gbalab.actors.internal.Randomness;
import org.gbalab.net.internal.Resources;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.NafId;
import org.gbalab.protocol.gba.UaProtocol;
import org.gbalab.protocol.internal.apdu.CardLink;
import org.gbalab.protocol.internal.apdu.Instruction;
import org.gbalab.protocol.internal.digest.DigestAlgorithm;
import org.gbalab.protocol.internal.digest.DigestTerms;
import org.gbalab.protocol.internal.digest.Qop;
import org.gbalab.protocol.internal.files.Application;
import org.gbalab.ue.internal.card.CardIdentity;
import org.gbalab.ue.internal.card.CardSession;
import org.gbalab.ue.internal.card.TracedLink;

/** APDUs sent straight to a card, and the HTTP Digest context. */
public final class CardSteps {
    /** All that a card which the scenario did not make is sent. None changes it, or costs a try. */
    private static final Set<Instruction> HARMLESS = EnumSet.of(
            Instruction.SELECT,
            Instruction.STATUS,
            Instruction.READ_BINARY,
            Instruction.READ_RECORD,
            Instruction.SEARCH_RECORD,
            Instruction.RETRIEVE_DATA,
            Instruction.GET_RESPONSE,
            Instruction.GET_CHALLENGE,
            Instruction.MANAGE_CHANNEL);

    private static final String SIP_METHOD = "REGISTER";
    private static final NafId PROBE = NafId.of("check.lab.test", UaProtocol.UNSPECIFIED);

    private final Scene scene;
    private Optional<DigestTerms> challenge = Optional.empty();

    public CardSteps(Scene scene) {
        this.scene = scene;
    }

    /** Each row is a command and the whole of its answer, in which {@code ...} stands for any bytes. */
    @Then("the card of {string} answers:")
    public void exchange(String name, List<List<String>> rows) {
        Person person = scene.person(name);
        if (rows.stream().anyMatch(row -> row.size() != 2 || row.stream().anyMatch(Objects::isNull))) {
            throw new BadInputException("each row has two cells: a command, and its answer");
        }
        Stage.require(
                person.isSimulated()
                        || rows.stream()
                                .map(row -> hex(row.get(0)))
                                .allMatch(apdu -> apdu.length() > 1
                                        && Instruction.of(apdu.get(1))
                                                .filter(HARMLESS::contains)
                                                .isPresent()),
                "the card that was given is sent only commands that read");
        try (Resources held = new Resources()) {
            CardLink card =
                    new TracedLink(person.takeCard(held), scene.runtime().trace());
            scene.beginAction();
            card.reset();
            for (int i = 0; i < rows.size(); i++) {
                String expected = Arrays.stream(rows.get(i).get(1).split("\\.\\.\\.", -1))
                        .map(part -> hex(part).toHex())
                        .collect(joining("(..)*"));
                String answer = card.transmit(hex(rows.get(i).get(0))).toHex();
                Expect.that(
                        answer.matches(expected),
                        "in row " + (i + 1) + " the card answered " + answer + ", not "
                                + rows.get(i).get(1));
            }
        }
    }

    /** What a scenario needs beyond its flows. A card that was given and lacks it makes the scenario not applicable. */
    @Given("the ISIM of {string} offers service {int}")
    public void offersService(String name, int service) {
        Person person = scene.person(name);
        CardIdentity card = person.inSession(CardSession::identity);
        expect(
                person,
                card.application() == Application.ISIM && card.services().has(service),
                "an ISIM with service " + service + " is in use");
    }

    /** Real cards differ in whether Ks outlives the session. */
    @Given("the card of {string} has lost its Ks")
    public void hasLostKs(String name) {
        Person person = scene.person(name);
        Btid btid = Person.last(person.runs, "a bootstrapping").btid();
        expect(
                person,
                person.inSession(card -> card.deriveNafKey(PROBE, btid).isEmpty()),
                "the card erases Ks when its session ends");
    }

    private static void expect(Person person, boolean holds, String what) {
        Stage.require(holds || person.isSimulated(), "it needs that " + what);
        Expect.that(holds, "it is not so that " + what);
    }

    @When("{string} answers an MD5-sess challenge of the realm {string}")
    public void answerDigest(String name, String realm) {
        Person person = scene.person(name);
        Randomness random = scene.runtime().randomness();
        DigestTerms terms = new DigestTerms(
                DigestAlgorithm.MD5,
                person.impi.text(),
                realm,
                random.next(8).toHex(),
                "sip:" + realm,
                Qop.AUTH,
                "00000001",
                random.next(8).toHex());
        challenge = Optional.of(terms);
        scene.act(person, me -> me.answerDigest(terms, SIP_METHOD, Octets.EMPTY));
    }

    /** What a server would compute (RFC 2617 3.2.2.2). */
    @Then("the digest proves the password {string}")
    public void digestProves(String password) {
        DigestTerms terms = challenge.orElseThrow(() -> new AssertionError("no challenge has been answered"));
        DigestAlgorithm md5 = DigestAlgorithm.MD5;
        String sessionKey = md5.hash(
                md5.ha1(terms.username(), terms.realm(), Octets.utf8(password)), terms.nonce(), terms.cnonce());
        Expect.that(
                scene.outcome().orElseThrow().equals(terms.responseFrom(sessionKey, SIP_METHOD, Octets.EMPTY)),
                "the digest is that of another password");
    }
}

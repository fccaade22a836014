package org.gbalab.features.internal.steps;

import static org.gbalab.protocol.Octets.hex;

import io.cucumber.java.en.Given;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.gbalab.net.internal.node.NodeType;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.aka.Rand;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.Text;
import org.gbalab.trace.internal.Faults;
import org.gbalab.trace.internal.ReferencePoint;
import org.gbalab.trace.internal.TraceEvent;

/** Time, sequence numbers, nodes, cards and messages that go wrong. */
public final class FaultSteps {
    private final Scene scene;

    public FaultSteps(Scene scene) {
        this.scene = scene;
    }

    @Given("{duration} pass(es)")
    public void skip(Duration duration) {
        scene.stage().ownLab().context().runtime().clock().skip(duration);
    }

    @Given("the next RAND is {word}")
    public void fixRand(String rand) {
        scene.stage().ownLab().context().runtime().randomness().fixNextRand(new Rand(hex(rand)));
    }

    @Given("the AuC's SQN for {string} is {word}")
    public void moveAucSqn(String name, String sqn) {
        Imsi imsi = scene.person(name).imsi();
        scene.lab().administer(administration -> administration.setSqn(imsi, Sqn.parse(sqn)));
    }

    @Given("the SQN on the card of {string} is {word}")
    public void moveCardSqn(String name, String sqn) {
        Person person = scene.person(name);
        Imsi imsi = person.imsi();
        person.switchOff();
        scene.lab().cards().setSqn(imsi, Sqn.parse(sqn));
    }

    @Given("the {node} stops")
    public void stop(NodeType node) {
        scene.stage().ownLab().network().stop(node);
    }

    @Given("the {node} starts")
    public void start(NodeType node) {
        scene.stage().ownLab().network().start(Set.of(node));
    }

    @Given("the {node} restarts")
    public void restart(NodeType node) {
        stop(node);
        start(node);
    }

    @Given("the {node} answers the/its next request with {int}")
    public void refuseNext(NodeType node, int code) {
        scene.stage()
                .ownLab()
                .context()
                .runtime()
                .trace()
                .faults()
                .add(new Faults.Refusal(node.party().orElseThrow(), code));
    }

    @Given("the terminal of {string} is switched off and on")
    public void restartTerminal(String name) {
        scene.person(name).switchOff();
    }

    @Given("the card of {string} is put into the terminal of {string}")
    public void swapCard(String owner, String host) {
        scene.person(host).insertCardOf(scene.person(owner));
    }

    @Given("the card of {string} is pulled")
    public void pullCard(String name) {
        scene.person(name).pullCard();
    }

    @Given("the next {point} {message} is {mishap}")
    public void next(ReferencePoint point, TraceEvent.Kind kind, String mishap) {
        nextWith(point, kind, "", mishap);
    }

    @Given("the next {point} {message} with {string} is {mishap}")
    public void nextWith(ReferencePoint point, TraceEvent.Kind kind, String part, String mishap) {
        List<String> words = Text.words(mishap);
        Faults.Effect effect = Text.choice(Faults.Effect.class, words.get(0));
        if (effect == Faults.Effect.REPLAYED && kind != TraceEvent.Kind.REQUEST) {
            throw new BadInputException("only a request can be replayed");
        }
        Stage.require(
                scene.stage().isThrowAway()
                        || !Set.of(ReferencePoint.ZH, ReferencePoint.ZN, ReferencePoint.NBSP, ReferencePoint.CX)
                                .contains(point),
                "only the ME's own messages can be reached from here");
        // A PIN that is corrupted or presented twice would cost tries.
        Stage.require(
                point != ReferencePoint.APDU || kind != TraceEvent.Kind.REQUEST || !scene.hasGivenCard(),
                "commands to the card that was given are not tampered with");
        Duration delay =
                effect == Faults.Effect.DELAYED ? ParameterTypes.durationOf(words.get(2), words.get(3)) : Duration.ZERO;
        scene.runtime().trace().faults().add(new Faults.Fault(point, kind, part, effect, delay));
    }
}

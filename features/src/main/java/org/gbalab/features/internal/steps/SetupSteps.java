package org.gbalab.features.internal.steps;

import static org.gbalab.protocol.Octets.hex;

import io.cucumber.java.en.Given;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.gbalab.lab.internal.NodeName;
import org.gbalab.protocol.aka.Rand;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.KeyPolicy;
import org.gbalab.protocol.internal.apdu.Pin;

/** Subscribers, settings, time and nodes. */
public final class SetupSteps {
    private final Scene scene;

    public SetupSteps(Scene scene) {
        this.scene = scene;
    }

    @Given("the setting {string} is {string}")
    public void setting(String key, String value) {
        scene.set(key, value);
    }

    @Given("a subscriber {string} with a {gba} ISIM")
    public void subscriber(String name, GbaMode mode) {
        scene.add(name, mode, Map.of());
    }

    @Given("a subscriber {string} with a {gba} card and:")
    public void subscriberWithOptions(String name, GbaMode mode, Map<String, String> options) {
        scene.add(name, mode, options);
    }

    @Given("a subscriber {string} with a {gba} card whose profile is {string}")
    public void subscriberWithProfile(String name, GbaMode mode, String profile) {
        scene.add(name, mode, Map.of("profileText", profile));
    }

    @Given("the Key Center blocks the terminal of {string}")
    public void blockTerminal(String name) {
        KeyPolicy.Rule rule = KeyPolicy.Rule.read(new Fields(
                Map.of("terminal-id", scene.person(name).me().terminalId().toHex())));
        scene.lab().network().addKeyCenterPolicy(new KeyPolicy(List.of(), List.of(rule)));
    }

    @Given("the next RAND is {word}")
    public void fixRand(String rand) {
        scene.runtime().randomness().fixNextRand(new Rand(hex(rand)));
    }

    @Given("{duration} pass(es)")
    public void skip(Duration duration) {
        scene.runtime().clock().skip(duration);
    }

    @Given("the {node} stops")
    public void stop(NodeName node) {
        scene.lab().network().stop(node);
    }

    @Given("the {node} starts")
    public void start(NodeName node) {
        scene.lab().network().start(Set.of(node));
    }

    @Given("the {node} restarts")
    public void restart(NodeName node) {
        stop(node);
        start(node);
    }

    @Given("{string} types the PIN {word}")
    public void typePin(String name, String pin) {
        scene.person(name).type(Pin.ofDigits(pin));
    }

    @Given("the terminal of {string} is switched off and on")
    public void restartTerminal(String name) {
        scene.person(name).switchOff();
    }

    @Given("the card of {string} is put into the terminal of {string}")
    public void swapCard(String owner, String host) {
        scene.person(owner).switchOff();
        scene.person(host).insert(scene.person(owner).imsi);
    }

    @Given("the card of {string} is pulled")
    public void pullCard(String name) {
        scene.person(name).pullCard();
    }
}

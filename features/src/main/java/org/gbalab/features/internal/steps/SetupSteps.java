package org.gbalab.features.internal.steps;

import io.cucumber.java.en.Given;
import io.cucumber.java.en.When;
import java.util.Map;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.apdu.Pin;
import org.gbalab.subscribers.internal.SubscriberChange;

/** Settings, subscribers, PINs and policy. */
public final class SetupSteps {
    private final Scene scene;

    public SetupSteps(Scene scene) {
        this.scene = scene;
    }

    @Given("the setting {string} is {string}")
    public void setting(String key, String value) {
        scene.set(key, value);
    }

    @Given("a subscriber {string}")
    public void anySubscriber(String name) {
        subscriber(name, GbaMode.U);
    }

    @Given("a subscriber {string} with a {gba} ISIM")
    @Given("a subscriber {string} with a {gba} card/SIM/UICC")
    public void subscriber(String name, GbaMode mode) {
        scene.add(name, mode, Map.of());
    }

    @Given("a subscriber {string} with a {gba} USIM")
    public void usimSubscriber(String name, GbaMode mode) {
        scene.add(name, mode, Map.of("profile", "usim-only"));
    }

    @Given("a subscriber {string} with a {gba} card and:")
    @Given("a subscriber {string} with a {gba} ISIM and:")
    public void subscriberWithOptions(String name, GbaMode mode, Map<String, String> options) {
        scene.add(name, mode, options);
    }

    @Given("a subscriber {string} with a {gba} card whose profile is {string}")
    public void subscriberWithProfile(String name, GbaMode mode, String profile) {
        scene.add(name, mode, Map.of("profileText", profile));
    }

    /** The card stays in the terminal, as it does when an operator ends a subscription. */
    @When("the subscriber {string} is removed/deleted")
    @When("{string} is removed/deleted")
    public void remove(String name) {
        Person person = scene.person(name);
        person.keepCard();
        scene.beginAction();
        scene.lab().administer(administration -> administration.remove(person.imsi()));
    }

    /** The rows are the options of {@code subscriber set}. */
    @When("the subscriber {string} is changed:")
    public void change(String name, Map<String, String> options) {
        Person person = scene.person(name);
        Imsi imsi = person.imsi();
        Fields fields = new Fields(NewSubscribers.asFields(options));
        if (SubscriberChange.parse(fields).touchesCard()) {
            person.switchOff();
        }
        scene.beginAction();
        scene.lab().administer(administration -> administration.change(imsi, fields));
    }

    @Given("the Key Center blocks the terminal of {string}")
    public void blockTerminal(String name) {
        Person person = scene.person(name);
        Stage.require(
                scene.stage().isThrowAway()
                        || (person.isSimulated()
                                && scene.context().settings().text("ue.imei").isEmpty()),
                "the terminal would stay blocked after the scenario");
        scene.stage()
                .deny(new Fields(Map.of("terminal-id", person.me().terminalId().toHex())));
    }

    @Given("the Key Center blocks the card of {string}")
    public void blockCard(String name) {
        Person person = scene.person(name);
        Stage.require(
                scene.stage().isThrowAway() || person.isSimulated(), "the card would stay blocked after the scenario");
        scene.stage()
                .deny(new Fields(Map.of(
                        "iccid",
                        scene.lab()
                                .subscription(person.impi)
                                .orElseThrow()
                                .iccid()
                                .toString())));
    }

    @Given("{string} types the PIN {word}")
    public void typePin(String name, String pin) {
        scene.person(name).type(Pin.ofDigits(pin));
    }
}

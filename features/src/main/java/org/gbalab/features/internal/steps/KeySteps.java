package org.gbalab.features.internal.steps;

import static org.gbalab.protocol.Octets.hex;

import io.cucumber.java.en.Then;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.Secret;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.gba.KsLocal;
import org.gbalab.protocol.internal.Text;
import org.gbalab.trace.internal.ReferencePoint;
import org.gbalab.ue.Bootstrapping;
import org.gbalab.ue.LocalKey;
import org.gbalab.uicc.internal.memory.GbaKeys;

/** Assertions on keys. They look into the stores of card and terminal, and never print a key. */
public final class KeySteps {
    private final Scene scene;

    public KeySteps(Scene scene) {
        this.scene = scene;
    }

    @Then("{string} is bootstrapped with {gba}")
    public void bootstrapped(String name, GbaMode mode) {
        // Where the SQN of a card that was given stands is not the scenario's doing.
        Person person = scene.person(name);
        resynchronised(
                name,
                mode,
                person.isSimulated()
                        ? 0
                        : Person.last(person.runs, "a bootstrapping").resynchronisations());
    }

    @Then("{string} is bootstrapped with {gba} after {int} resynchronisation(s)")
    public void resynchronised(String name, GbaMode mode, int count) {
        Bootstrapping run = Person.last(scene.person(name).runs, "a bootstrapping");
        Expect.that(
                scene.outcome().orElseThrow().equals(run),
                "the last action was not a bootstrapping of " + Text.quote(name));
        Expect.equal("the bootstrapping was with", run.mode(), mode);
        Stage.require(
                scene.person(name).isSimulated() || run.resynchronisations() >= count,
                "the network is told the SQN of a card that was given before the scenario starts");
        Expect.that(
                run.resynchronisations() == count,
                "it took " + Expect.count(run.resynchronisations(), "resynchronisation") + ", not " + count);
    }

    @Then("the B-TID of {string} has changed")
    @Then("{string} has a new B-TID")
    public void btidChanged(String name) {
        Expect.that(
                hasNewBtid(name),
                "the B-TID is still " + scene.person(name).btid.orElseThrow());
    }

    @Then("the B-TID of {string} has not changed")
    @Then("{string} has the same B-TID")
    public void btidKept(String name) {
        Expect.that(
                !hasNewBtid(name),
                "the B-TID has changed, to " + scene.person(name).btid.orElseThrow());
    }

    private boolean hasNewBtid(String name) {
        Person person = scene.person(name);
        Expect.that(person.btidBefore.isPresent(), Text.quote(name) + " had no B-TID before the last procedure");
        return !person.btid.equals(person.btidBefore);
    }

    @Then("the card and the terminal of {string} hold the same Ks_local")
    public void sameLocalKey(String name) {
        Person person = scene.person(name);
        scene.outcome().orElseThrow();
        LocalKey key = Person.last(person.localKeys, "a Ks_local");
        // A card that cannot be looked into has proved it with its response MAC, or the procedure would have failed.
        if (person.isSimulated()) {
            Expect.that(onCard(person).contains(key.key()), "the card does not hold the Ks_local that was established");
        }
        Expect.that(
                inTerminal(person).contains(key.key()), "the terminal does not hold the Ks_local that was established");
    }

    @Then("the card of {string} holds no Ks_local")
    public void noKeyOnCard(String name) {
        keysOnCard(name, 0);
    }

    @Then("the card of {string} holds {int} different Ks_local")
    public void keysOnCard(String name, int count) {
        int held = Set.copyOf(onCard(scene.person(name))).size();
        Expect.that(held == count, "the card holds " + held + " different Ks_local, not " + count);
    }

    @Then("the terminal of {string} holds no Ks_local")
    public void noKeyInTerminal(String name) {
        Expect.that(inTerminal(scene.person(name)).isEmpty(), "the terminal does hold a Ks_local");
    }

    @Then("the Ks_local of {string} was reused")
    public void reused(String name) {
        sameLocalKey(name);
        Expect.that(earlierKeys(name).contains(lastKey(name).key()), "the Ks_local is a new one");
    }

    @Then("the Ks_local of {string} is new")
    public void fresh(String name) {
        sameLocalKey(name);
        Expect.that(!earlierKeys(name).contains(lastKey(name).key()), "the Ks_local is an earlier one");
    }

    @Then("the Ks_local of {string} expires within {duration}")
    public void expiresWithin(String name, Duration duration) {
        Instant now = scene.runtime().clock().instant();
        Duration left = Duration.between(now, lastKey(name).expires());
        Expect.that(!left.isNegative(), "the Ks_local has already expired");
        Expect.that(
                left.compareTo(duration.plusSeconds(1)) <= 0,
                "the Ks_local lasts another " + Expect.count(left.toSeconds(), "second"));
    }

    @Then("the Counter Limit of {string} is {word}")
    public void counterLimit(String name, String limit) {
        Expect.equal(
                "the card's Counter Limit is",
                scene.person(name).cardKeys().stream()
                        .flatMap(keys -> keys.localKeys().stream())
                        .map(slot -> slot.limit().octets())
                        .distinct()
                        .toList(),
                List.of(hex(limit)));
    }

    @Then("no secret of {string} has crossed the card's interface")
    public void nothingLeftTheCard(String name) {
        Person person = scene.person(name);
        Stream<Secret> held = person.cardKeys().stream()
                .flatMap(keys -> Stream.of(
                                keys.ks().map(GbaKeys.Bootstrapped::ks).stream(),
                                keys.nafKeys().stream().map(GbaKeys.NafSlot::key),
                                keys.localKeys().stream().map(GbaKeys.LocalSlot::key))
                        .<Secret>flatMap(Function.identity()));
        List<Secret> secrets = Stream.concat(
                        held,
                        Stream.of(scene.lab()
                                .subscription(person.impi)
                                .orElseThrow()
                                .algorithm()
                                .k()))
                .toList();
        Octets apdus = Octets.join(scene.stage().events().stream()
                .filter(event -> event.point() == ReferencePoint.APDU)
                .map(event -> event.bytes(true))
                .toList());
        Expect.that(!apdus.isEmpty(), "nothing at all has crossed the card's interface");
        Expect.that(
                secrets.stream()
                        .noneMatch(secret -> apdus.indexOf(secret.octets().slice(0, 16), 0) >= 0),
                "one of the card's secrets has crossed its interface");
    }

    private LocalKey lastKey(String name) {
        return Person.last(scene.person(name).localKeys, "a Ks_local");
    }

    private List<KsLocal> earlierKeys(String name) {
        List<LocalKey> keys = scene.person(name).localKeys;
        return keys.stream().limit(keys.size() - 1L).map(LocalKey::key).toList();
    }

    private static List<KsLocal> onCard(Person person) {
        return person.cardKeys().stream()
                .flatMap(keys -> keys.localKeys().stream())
                .map(GbaKeys.LocalSlot::key)
                .toList();
    }

    private List<KsLocal> inTerminal(Person person) {
        return scene.lab().terminals().localKeys(person.me().terminalId()).stream()
                .map(LocalKey::key)
                .toList();
    }
}

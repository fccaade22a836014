package org.gbalab.features.internal.steps;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.gbalab.actors.internal.runtime.ActorRuntime;
import org.gbalab.features.internal.target.Target;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.net.internal.Resources;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.apdu.CardLink;
import org.gbalab.protocol.internal.apdu.Pin;
import org.gbalab.ue.Bootstrapping;
import org.gbalab.ue.DerivedKey;
import org.gbalab.ue.LocalKey;
import org.gbalab.ue.Outcome;
import org.gbalab.ue.internal.CardSlot;
import org.gbalab.ue.internal.Me;
import org.gbalab.ue.internal.card.CardSession;
import org.gbalab.ue.internal.card.PinPad;
import org.gbalab.ue.internal.card.TracedLink;
import org.gbalab.uicc.internal.CardActor;
import org.gbalab.uicc.internal.SimulatedCard;
import org.gbalab.uicc.internal.memory.CardMemory;
import org.gbalab.uicc.internal.memory.GbaKeys;

/** A subscriber in a scenario, with a terminal that stays the same while cards and MEs come and go. */
final class Person {
    final Impi impi;
    final List<Bootstrapping> runs = new ArrayList<>();
    final List<LocalKey> localKeys = new ArrayList<>();
    final List<DerivedKey> nafKeys = new ArrayList<>();

    private final LabRuntime lab;
    private final Optional<Imsi> imsi;
    private final String imei;
    private Function<Resources, CardLink> ownCard;
    private final Resources contacts = new Resources();
    private Function<Resources, CardLink> insertedCard;
    private Supplier<PinPad> pinPad;
    private Optional<Me> me = Optional.empty();

    /** The memory of a card that the lab's store no longer has. */
    private volatile Optional<CardMemory> keptCard = Optional.empty();

    /** As the last of its procedures found it, and as that left it. */
    Optional<String> btidBefore = Optional.empty();

    Optional<String> btid = Optional.empty();

    private Person(LabRuntime lab, Impi impi, Optional<Imsi> imsi, Target.GivenCard card) {
        this.lab = lab;
        this.impi = impi;
        this.imsi = imsi;
        imei = card.imei();
        ownCard = card.opener();
        insertedCard = ownCard;
        pinPad = card::pinPad;
    }

    static Person simulated(LabRuntime lab, Imsi imsi, Impi impi) {
        return new Person(
                lab,
                impi,
                Optional.of(imsi),
                new Target.GivenCard(
                        resources -> resources.add(lab.insertCard(imsi)), PinPad.empty(), LabRuntime.imeiFor(imsi)));
    }

    static Person given(LabRuntime lab, Target.GivenCard card, Impi impi) {
        return new Person(lab, impi, Optional.empty(), card);
    }

    /** Whether the scenario made this card, so that it may be looked into, and harmed. */
    boolean isSimulated() {
        return imsi.isPresent();
    }

    Imsi imsi() {
        requireSimulated();
        return imsi.orElseThrow();
    }

    private void requireSimulated() {
        Stage.require(isSimulated(), "it needs a card that the scenario made");
    }

    Me me() {
        me = me.or(() -> Optional.of(
                lab.ue(new CardSlot(() -> insertedCard.apply(contacts), isSimulated(), pinPad.get()), imei)));
        return me.get();
    }

    /** The card, taken out of its terminal. It is closed with {@code resources}. */
    CardLink takeCard(Resources resources) {
        switchOff();
        return ownCard.apply(resources);
    }

    /** Works with the card, taken out of its terminal, in a session of its own. */
    <T> T inSession(Function<CardSession, T> work) {
        try (Resources session = new Resources()) {
            return work.apply(lab.meModel()
                    .startSession(
                            new TracedLink(
                                    takeCard(session), lab.context().runtime().trace()),
                            pinPad.get()));
        }
    }

    void switchOff() {
        me.ifPresent(Me::close);
        me = Optional.empty();
        contacts.close();
    }

    void type(Pin typed) {
        requireSimulated();
        switchOff();
        pinPad = () -> new PinPad(Optional.of(typed), false);
    }

    void insertCardOf(Person owner) {
        requireSimulated();
        owner.requireSimulated();
        owner.switchOff();
        switchOff();
        insertedCard = owner.ownCard;
    }

    /** Takes the card out of the lab's store, which is about to delete it. */
    void keepCard() {
        switchOff();
        keptCard = Optional.of(memory());
        ActorRuntime runtime = lab.context().runtime();
        ownCard = resources -> resources.add(CardActor.host(
                runtime,
                new SimulatedCard(
                        memory(), runtime.randomness(), changed -> keptCard = Optional.of(changed), () -> {})));
        insertedCard = ownCard;
    }

    boolean isRemoved() {
        return keptCard.isPresent();
    }

    private CardMemory memory() {
        return keptCard.or(() -> lab.cards().find(imsi())).orElseThrow();
    }

    /** Keeps the result of a procedure for the steps that follow. */
    void remember(Outcome<?> outcome, Optional<String> newBtid) {
        btidBefore = btid;
        btid = newBtid.or(() -> btid);
        Object result = outcome instanceof Outcome.Done<?> done ? done.value() : outcome;
        if (result instanceof Bootstrapping run) {
            runs.add(run);
        } else if (result instanceof LocalKey key) {
            localKeys.add(key);
        } else if (result instanceof DerivedKey key) {
            nafKeys.add(key);
        }
    }

    /** The ME is not told. */
    void pullCard() {
        requireSimulated();
        contacts.close();
    }

    /** The keys that the card really holds, which no command could read. */
    List<GbaKeys> cardKeys() {
        return List.copyOf(memory().keys().values());
    }

    static <T> T last(List<T> results, String what) {
        if (results.isEmpty()) {
            throw new AssertionError("no step so far has produced " + what);
        }
        return results.get(results.size() - 1);
    }
}

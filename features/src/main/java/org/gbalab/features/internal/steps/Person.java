package org.gbalab.features.internal.steps;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.apdu.CardLink;
import org.gbalab.protocol.internal.apdu.Pin;
import org.gbalab.ue.Bootstrapping;
import org.gbalab.ue.DerivedKey;
import org.gbalab.ue.LocalKey;
import org.gbalab.ue.internal.CardSlot;
import org.gbalab.ue.internal.Me;
import org.gbalab.ue.internal.card.PinPad;
import org.gbalab.uicc.internal.memory.GbaKeys;

/** A subscriber in a scenario, with a terminal that stays the same while cards and MEs come and go. */
final class Person {
    final Imsi imsi;
    final Impi impi;
    final List<Bootstrapping> runs = new ArrayList<>();
    final List<LocalKey> localKeys = new ArrayList<>();
    final List<DerivedKey> nafKeys = new ArrayList<>();

    private final LabRuntime lab;
    private Imsi insertedCard;
    private Optional<Pin> pin = Optional.empty();
    private Optional<Me> me = Optional.empty();
    private volatile Optional<CardLink> contacts = Optional.empty();

    Person(LabRuntime lab, Imsi imsi, Impi impi) {
        this.lab = lab;
        this.imsi = imsi;
        this.impi = impi;
        insertedCard = imsi;
    }

    Me me() {
        me = me.or(() -> Optional.of(
                lab.ue(new CardSlot(this::takeCard, true, new PinPad(pin, false)), LabRuntime.imeiFor(imsi))));
        return me.get();
    }

    private CardLink takeCard() {
        CardLink card = lab.insertCard(insertedCard);
        contacts = Optional.of(card);
        return card;
    }

    void switchOff() {
        me.ifPresent(Me::close);
        me = Optional.empty();
    }

    void type(Pin typed) {
        switchOff();
        pin = Optional.of(typed);
    }

    void insert(Imsi card) {
        switchOff();
        insertedCard = card;
    }

    /** The ME is not told. */
    void pullCard() {
        contacts.ifPresent(CardLink::close);
    }

    /** The keys that the card really holds, which no command could read. */
    List<GbaKeys> cardKeys() {
        return List.copyOf(lab.cards().find(imsi).orElseThrow().keys().values());
    }

    static <T> T last(List<T> results, String what) {
        if (results.isEmpty()) {
            throw new AssertionError("no step so far has produced " + what);
        }
        return results.get(results.size() - 1);
    }
}

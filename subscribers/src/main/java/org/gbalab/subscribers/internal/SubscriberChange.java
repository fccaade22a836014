package org.gbalab.subscribers.internal;

import static org.gbalab.protocol.internal.subscriber.Attributes.ALGORITHM;
import static org.gbalab.protocol.internal.subscriber.Attributes.CONSTANTS;
import static org.gbalab.protocol.internal.subscriber.Attributes.GBA;
import static org.gbalab.protocol.internal.subscriber.Attributes.ICCID;
import static org.gbalab.protocol.internal.subscriber.Attributes.IMPI;
import static org.gbalab.protocol.internal.subscriber.Attributes.IMPUS;
import static org.gbalab.protocol.internal.subscriber.Attributes.IMSI;
import static org.gbalab.protocol.internal.subscriber.Attributes.ITERATIONS;
import static org.gbalab.protocol.internal.subscriber.Attributes.KEY_LIFETIME;
import static org.gbalab.protocol.internal.subscriber.Attributes.MAC_HASH;
import static org.gbalab.protocol.internal.subscriber.Attributes.MNC_LENGTH;
import static org.gbalab.protocol.internal.subscriber.Attributes.MSISDN;
import static org.gbalab.protocol.internal.subscriber.Attributes.OP;
import static org.gbalab.protocol.internal.subscriber.Attributes.OPC;
import static org.gbalab.protocol.internal.subscriber.Attributes.RES_BYTES;
import static org.gbalab.protocol.internal.subscriber.Attributes.ROTATIONS;
import static org.gbalab.protocol.internal.subscriber.Attributes.SQN;
import static org.gbalab.protocol.internal.subscriber.Attributes.USS;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gbalab.auc.internal.IdentityCheck;
import org.gbalab.auc.internal.Subscription;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.subscriber.AlgorithmFields;
import org.gbalab.protocol.internal.subscriber.Attribute;
import org.gbalab.protocol.internal.subscriber.Attributes;
import org.gbalab.protocol.internal.subscriber.Msisdn;
import org.gbalab.protocol.internal.subscriber.SubscriberData;

/**
 * What a user wants changed in one subscriber.
 *
 * @param dropsLifetime whether the key lifetime goes back to the BSF's, which an empty value asks for
 */
public record SubscriberChange(SubscriberData named, boolean dropsLifetime, boolean updatesCard) {
    /** The field that makes the simulated card follow the AuC. */
    public static final String UPDATE_CARD = "updateCard";

    /** What a card has a copy of. */
    private static final Set<Attribute<?>> ON_THE_CARD = Stream.concat(
                    AlgorithmFields.ATTRIBUTES.stream(),
                    Stream.<Attribute<?>>of(IMPI, IMPUS, ICCID, MNC_LENGTH, GBA, MAC_HASH))
            .collect(Collectors.toUnmodifiableSet());

    public static SubscriberChange parse(Fields fields) {
        boolean dropsLifetime =
                fields.toMap().getOrDefault(KEY_LIFETIME.name(), "0").isBlank();
        SubscriberData named = SubscriberData.parse(
                fields.without(dropsLifetime ? Set.of(UPDATE_CARD, KEY_LIFETIME.name()) : Set.of(UPDATE_CARD)));
        if (named.has(IMSI)) {
            throw new BadInputException("an IMSI cannot change; add a subscriber with the new one");
        }
        SubscriberChange change = new SubscriberChange(
                named, dropsLifetime, fields.flag(UPDATE_CARD).orElse(false));
        if (named.equals(SubscriberData.EMPTY) && !dropsLifetime && !change.updatesCard) {
            throw new BadInputException("name at least one thing to change");
        }
        return change;
    }

    /** The attributes that this changes in the AuC, while the card keeps its old value. */
    public List<String> leftOnCard() {
        return updatesCard
                ? List.of()
                : Attributes.names(attribute -> named.has(attribute) && ON_THE_CARD.contains(attribute));
    }

    /** A value that only followed from another, as the IMPI does from the IMSI, follows again. */
    Subscription applyTo(Subscription old) {
        SubscriberData kept = withoutKeysReplacedBy(named, old.toData());
        if (dropsLifetime) {
            kept = kept.without(KEY_LIFETIME);
        }
        if (kept.get(USS).equals(kept.without(USS).get(USS))) {
            kept = kept.without(USS);
        }
        if (old.impi().equals(old.derivedImpi())) {
            kept = kept.without(IMPI);
        }
        if (named.has(MSISDN) && kept.has(IMPUS)) {
            List<String> impus = new ArrayList<>(old.gba().impus());
            Msisdn.among(impus, old.impi().domain())
                    .forEach(number ->
                            impus.removeAll(number.identities(old.impi().domain())));
            kept = impus.isEmpty() ? kept.without(IMPUS) : kept.with(IMPUS, List.copyOf(impus));
        }
        Subscription changed = Subscription.of(Msisdn.expand(kept.plus(named)).withDefault(IMPI));
        if (!changed.impi().equals(old.impi()) || !changed.gba().equals(old.gba())) {
            IdentityCheck.requireUsable(changed);
        }
        return changed;
    }

    public boolean touchesCard() {
        return updatesCard || !forTheCard().equals(SubscriberData.EMPTY);
    }

    /** What the card is to be made from, given what it was made from. */
    SubscriberData applyToCard(SubscriberData card, Subscription changed) {
        SubscriberData base =
                updatesCard ? card.without(ON_THE_CARD).plus(changed.toData().only(ON_THE_CARD::contains)) : card;
        return base.withIfPresent(SQN, named.stated(SQN).filter(sqn -> updatesCard))
                .plus(forTheCard());
    }

    private SubscriberData forTheCard() {
        return named.only(attribute -> attribute.role() == Attribute.Role.CARD);
    }

    private static SubscriberData withoutKeysReplacedBy(SubscriberData named, SubscriberData old) {
        SubscriberData kept = named.has(OP) ? old.without(OPC) : old;
        return named.stated(ALGORITHM)
                        .filter(algorithm -> algorithm != old.get(ALGORITHM))
                        .isPresent()
                ? kept.without(OPC, ROTATIONS, CONSTANTS, ITERATIONS, RES_BYTES)
                : kept;
    }
}

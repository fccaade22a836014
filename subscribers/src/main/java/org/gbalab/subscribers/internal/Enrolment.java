package org.gbalab.subscribers.internal;

import static org.gbalab.protocol.internal.subscriber.Attributes.GBA;
import static org.gbalab.protocol.internal.subscriber.Attributes.ICCID;
import static org.gbalab.protocol.internal.subscriber.Attributes.IMPI;
import static org.gbalab.protocol.internal.subscriber.Attributes.IMSI;
import static org.gbalab.protocol.internal.subscriber.Attributes.MAC_HASH;
import static org.gbalab.protocol.internal.subscriber.Attributes.MNC_LENGTH;
import static org.gbalab.protocol.internal.subscriber.Attributes.OP;

import java.util.Optional;
import org.gbalab.auc.internal.IdentityCheck;
import org.gbalab.auc.internal.Subscription;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.aka.Op;
import org.gbalab.protocol.internal.subscriber.Msisdn;
import org.gbalab.protocol.internal.subscriber.Plmn;
import org.gbalab.protocol.internal.subscriber.SubscriberData;
import org.gbalab.uicc.internal.CardOrder;

/** One subscriber to be: the AuC's record, and the card, which may be made to differ from it. */
public record Enrolment(Subscription subscription, CardOrder card, Optional<Op> op) {
    /** The AuC's record alone. */
    public static Subscription subscriptionOf(SubscriberData stated, Plmn home) {
        return Subscription.of(completed(stated, home));
    }

    static Enrolment of(SubscriberData stated, Plmn home, String keyCenter) {
        SubscriberData subscriber = completed(stated, home);
        Subscription subscription = Subscription.of(subscriber);
        IdentityCheck.requireUsable(subscription);
        return new Enrolment(
                subscription,
                BadInputException.within("the card", () -> CardOrder.of(subscriber, keyCenter)),
                subscriber.stated(OP));
    }

    /** With what a new subscriber's record states, although the user need not. */
    private static SubscriberData completed(SubscriberData stated, Plmn home) {
        int mncLength = stated.stated(MNC_LENGTH).orElseGet(() -> home.mncLengthOf(stated.get(IMSI)));
        return Msisdn.expand(stated.with(MNC_LENGTH, mncLength))
                .withDefault(IMPI)
                .withDefault(ICCID)
                .withDefault(GBA)
                .withDefault(MAC_HASH);
    }
}

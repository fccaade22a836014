package org.gbalab.uicc.internal;

import static org.gbalab.protocol.internal.subscriber.Attributes.ADM1;
import static org.gbalab.protocol.internal.subscriber.Attributes.GBA;
import static org.gbalab.protocol.internal.subscriber.Attributes.ICCID;
import static org.gbalab.protocol.internal.subscriber.Attributes.IMPI;
import static org.gbalab.protocol.internal.subscriber.Attributes.IMPUS;
import static org.gbalab.protocol.internal.subscriber.Attributes.IMSI;
import static org.gbalab.protocol.internal.subscriber.Attributes.MAC_HASH;
import static org.gbalab.protocol.internal.subscriber.Attributes.MNC_LENGTH;
import static org.gbalab.protocol.internal.subscriber.Attributes.PIN;
import static org.gbalab.protocol.internal.subscriber.Attributes.PIN1;
import static org.gbalab.protocol.internal.subscriber.Attributes.PIN2;
import static org.gbalab.protocol.internal.subscriber.Attributes.PUK1;
import static org.gbalab.protocol.internal.subscriber.Attributes.PUK2;
import static org.gbalab.protocol.internal.subscriber.Attributes.SQN;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.gbalab.protocol.aka.AkaAlgorithm;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.gba.Iccid;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.gba.MacHash;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.apdu.Pin;
import org.gbalab.protocol.internal.subscriber.AlgorithmFields;
import org.gbalab.protocol.internal.subscriber.Attribute;
import org.gbalab.protocol.internal.subscriber.SubscriberData;

/**
 * What makes a card one subscriber's.
 *
 * @param sqn the AuC's counter; the card starts just below it
 * @param gba under {@code ME} the card has no GBA services, or the ME would choose GBA_U
 * @param codes by the names in {@link #CODES}; the profile gives the others
 * @param keyCenter the name for EF_NAFKCA
 */
public record CardOrder(
        Imsi imsi,
        int mncLength,
        Impi impi,
        List<String> impus,
        Iccid iccid,
        AkaAlgorithm algorithm,
        MacHash macHash,
        Sqn sqn,
        GbaMode gba,
        boolean pinEnabled,
        Map<String, Pin> codes,
        String keyCenter) {
    private static final List<Attribute<Pin>> CODE_ATTRIBUTES = List.of(PIN1, PUK1, PIN2, PUK2, ADM1);
    public static final List<String> CODES =
            CODE_ATTRIBUTES.stream().map(Attribute::name).toList();

    public static CardOrder of(SubscriberData subscriber, String keyCenter) {
        return of(subscriber.onCard(), subscriber.has(PIN), keyCenter);
    }

    /** The reverse of {@link #write}. These fields are a stored format. */
    static CardOrder read(Fields fields) {
        SubscriberData card = SubscriberData.read(fields);
        return of(
                card,
                fields.flag("pinEnabled").orElse(card.has(PIN)),
                fields.required("keyCenter", Function.identity()));
    }

    private static CardOrder of(SubscriberData card, boolean pinEnabled, String keyCenter) {
        Map<String, Pin> codes = new HashMap<>();
        CODE_ATTRIBUTES.forEach(code -> card.stated(code).ifPresent(value -> codes.put(code.name(), value)));
        card.stated(PIN).ifPresent(pin -> codes.put(PIN1.name(), pin));
        return new CardOrder(
                card.get(IMSI),
                card.get(MNC_LENGTH),
                card.required(IMPI),
                card.get(IMPUS),
                card.required(ICCID),
                AlgorithmFields.of(card),
                card.get(MAC_HASH),
                card.get(SQN),
                card.get(GBA),
                pinEnabled,
                Map.copyOf(codes),
                keyCenter);
    }

    /** The same order after a change, which may name the card's own values and its PIN. */
    CardOrder changedTo(SubscriberData changed) {
        return of(changed.onCard(), pinEnabled || changed.has(PIN), keyCenter);
    }

    SubscriberData toData() {
        SubscriberData card = AlgorithmFields.toData(algorithm)
                .with(IMSI, imsi)
                .with(MNC_LENGTH, mncLength)
                .with(IMPI, impi)
                .withUnlessDefault(IMPUS, impus)
                .with(ICCID, iccid)
                .with(MAC_HASH, macHash)
                .with(SQN, sqn)
                .with(GBA, gba);
        for (Attribute<Pin> code : CODE_ATTRIBUTES) {
            card = card.withIfPresent(code, Optional.ofNullable(codes.get(code.name())));
        }
        return card;
    }

    Map<String, String> write() {
        Map<String, String> fields = new TreeMap<>(toData().toTextWithSecrets());
        fields.put("pinEnabled", Boolean.toString(pinEnabled));
        fields.put("keyCenter", keyCenter);
        return fields;
    }
}

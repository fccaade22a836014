package org.gbalab.auc.internal;

import static org.gbalab.protocol.internal.subscriber.Attributes.AMF;
import static org.gbalab.protocol.internal.subscriber.Attributes.CHANGED;
import static org.gbalab.protocol.internal.subscriber.Attributes.ICCID;
import static org.gbalab.protocol.internal.subscriber.Attributes.IMPI;
import static org.gbalab.protocol.internal.subscriber.Attributes.IMSI;
import static org.gbalab.protocol.internal.subscriber.Attributes.MNC_LENGTH;
import static org.gbalab.protocol.internal.subscriber.Attributes.SQN;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.aka.AkaAlgorithm;
import org.gbalab.protocol.aka.Amf;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.gba.Iccid;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.sip.Address;
import org.gbalab.protocol.internal.sip.PublicIdentity;
import org.gbalab.protocol.internal.subscriber.AlgorithmFields;
import org.gbalab.protocol.internal.subscriber.Attribute;
import org.gbalab.protocol.internal.subscriber.GussFields;
import org.gbalab.protocol.internal.subscriber.SubscriberData;
import org.gbalab.protocol.internal.xml.Guss;
import org.gbalab.protocol.internal.xml.ImsSubscription;

/**
 * What the AuC knows of one subscriber.
 *
 * @param sqn above every SQN that has been issued, so that it is safe to go on from
 * @param changed when the GUSS last changed
 * @param others the stored attributes that have no component of their own
 */
public record Subscription(
        Imsi imsi,
        int mncLength,
        Impi impi,
        Iccid iccid,
        AkaAlgorithm algorithm,
        Amf amf,
        Sqn sqn,
        GussFields gba,
        Instant changed,
        SubscriberData others) {
    private static final Set<Attribute<?>> COMPONENTS = Stream.of(
                    Set.<Attribute<?>>of(IMSI, MNC_LENGTH, IMPI, ICCID, AMF, SQN),
                    AlgorithmFields.ATTRIBUTES,
                    GussFields.ATTRIBUTES)
            .flatMap(Set::stream)
            .collect(Collectors.toUnmodifiableSet());

    /** The reverse of {@link #toData}. */
    public static Subscription of(SubscriberData data) {
        return new Subscription(
                data.get(IMSI),
                data.get(MNC_LENGTH),
                data.required(IMPI),
                data.required(ICCID),
                AlgorithmFields.of(data),
                data.get(AMF),
                data.get(SQN),
                GussFields.of(data),
                data.get(CHANGED),
                data.only(attribute -> attribute.role() == Attribute.Role.STORED && !COMPONENTS.contains(attribute)));
    }

    public SubscriberData toData() {
        return others.with(IMSI, imsi)
                .with(MNC_LENGTH, mncLength)
                .with(IMPI, impi)
                .with(ICCID, iccid)
                .plus(AlgorithmFields.toData(algorithm))
                .with(AMF, amf)
                .with(SQN, sqn)
                .plus(gba.toData())
                .with(CHANGED, changed);
    }

    /** Holds the keys. */
    public Map<String, String> write() {
        return toData().toTextWithSecrets();
    }

    /** The IMPI under which the subscriber's USIM appears, whatever the ISIM holds (TS 23.003 13.3). */
    public Impi derivedImpi() {
        return imsi.impi(mncLength);
    }

    /** The IMSI that an IMPI could have been derived from. */
    public static Optional<Imsi> imsiIn(Impi impi) {
        return Optional.of(impi.text().substring(0, impi.text().indexOf('@')))
                .filter(user -> user.matches("[0-9]{6,15}"))
                .map(Imsi::new);
    }

    /** The IMPI whose temporary public identity this could be (TS 23.003 13.4B). */
    static Optional<Impi> impiBehind(String impu) {
        try {
            return impu.startsWith("sip:") ? Optional.of(new Impi(Address.bare(impu))) : Optional.empty();
        } catch (BadInputException e) {
            return Optional.empty();
        }
    }

    /** For one of the subscriber's two IMPIs. A USIM registers under that IMPI's temporary identity, whatever the others are (TS 23.003 13.4B). */
    public ImsSubscription imsProfile(Impi user) {
        List<String> usable = gba.impus().isEmpty() ? List.of(impi.temporaryImpu()) : gba.impus();
        boolean listed = PublicIdentity.find(user.temporaryImpu(), usable).isPresent();
        return new ImsSubscription(user.text(), usable, listed ? List.of() : List.of(user.temporaryImpu()));
    }

    Guss guss() {
        return gba.toGuss(impi, Optional.of(changed));
    }
}

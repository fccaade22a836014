package org.gbalab.protocol.internal.xml;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.sip.Address;
import org.gbalab.protocol.internal.sip.PublicIdentity;

/**
 * The user's profile, as far as registration needs it (TS 29.228 annex E). All its identities register together.
 *
 * @param usable the public identities, of which the first is the default
 * @param barred those that serve only to register, as a temporary one does (TS 23.003 13.4B)
 */
public record ImsSubscription(String privateId, List<String> usable, List<String> barred) {
    private static final String ROOT = "IMSSubscription";

    public static ImsSubscription parse(Octets document) {
        XmlElement root = XmlParser.parse(document, ROOT);
        List<String> usable = new ArrayList<>();
        List<String> barred = new ArrayList<>();
        for (XmlElement identity : root.all("ServiceProfile", "PublicIdentity")) {
            boolean isBarred = identity.optional(text -> text.equals("1") || text.equals("true"), "BarringIndication")
                    .orElse(false);
            if (isBarred) {
                barred.add(identity.required(Function.identity(), "Identity"));
            } else {
                // Only these go into a SIP header.
                usable.add(identity.required(uri -> Address.of(uri).uri(), "Identity"));
            }
        }
        return new ImsSubscription(
                root.required(Function.identity(), "PrivateID"), List.copyOf(usable), List.copyOf(barred));
    }

    public boolean has(String impu) {
        return Stream.concat(usable.stream(), barred.stream()).anyMatch(own -> PublicIdentity.same(own, impu));
    }

    public Octets encode() {
        return encode(FilterCriteria.NONE);
    }

    /** The schema has no namespace. */
    public Octets encode(FilterCriteria criteria) {
        List<XmlElement> identities = Stream.concat(usable.stream(), barred.stream())
                .map(impu -> XmlElement.of(
                        "PublicIdentity",
                        List.of(
                                XmlElement.leaf("BarringIndication", usable.contains(impu) ? 0 : 1),
                                XmlElement.leaf("Identity", impu))))
                .toList();
        return XmlElement.of(
                        ROOT,
                        List.of(
                                XmlElement.leaf("PrivateID", privateId),
                                XmlElement.of("ServiceProfile", identities).plus(criteria.rules())))
                .toDocument();
    }
}

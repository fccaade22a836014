package org.gbalab.protocol.internal.xml;

import static org.gbalab.protocol.Octets.hex;

import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.CounterLimit;
import org.gbalab.protocol.gba.KsLocal;

/**
 * The Key Center's answer (TS 33.110 C.2.1, E.3).
 *
 * @param lifetime seconds or, from other Key Centers, perhaps a dateTime
 */
public record KeyResponse(Btid btid, KsLocal ksLocal, String lifetime, CounterLimit counterLimit) {
    public static final String MEDIA_TYPE = "application/keyest-keyresponse+xml";

    /** The spelling of the example in D.2. */
    private static final String EXAMPLE_MEDIA_TYPE = "application/keyest-UICCkeyresponse+xml";

    private static final String ROOT = "keyestUICCKeyResponse";

    public KeyResponse {
        expiry(lifetime, Instant.EPOCH);
    }

    public static boolean isMediaType(String type) {
        return type.equalsIgnoreCase(MEDIA_TYPE) || type.equalsIgnoreCase(EXAMPLE_MEDIA_TYPE);
    }

    public static KeyResponse parse(Octets body) {
        XmlElement root = XmlParser.parse(body, ROOT);
        return new KeyResponse(
                root.required(Btid::new, "BTID"),
                root.required(text -> new KsLocal(hex(text)), "KSLOCAL"),
                root.required(Function.identity(), "KEYLIFETIME"),
                root.required(text -> new CounterLimit(hex(text)), "COUNTERLIMIT"));
    }

    public Instant expires(Instant received) {
        return expiry(lifetime, received);
    }

    private static Instant expiry(String lifetime, Instant received) {
        return lifetime.matches("[0-9]{1,12}")
                ? received.plusSeconds(Long.parseLong(lifetime))
                : BadInputException.within("KEYLIFETIME", () -> XmlTime.parse(lifetime));
    }

    public Octets encode() {
        return XmlElement.of(
                        ROOT,
                        List.of(
                                XmlElement.leaf("BTID", btid),
                                XmlElement.leaf("KSLOCAL", ksLocal.toHex()),
                                XmlElement.leaf("KEYLIFETIME", lifetime),
                                XmlElement.leaf("COUNTERLIMIT", counterLimit)))
                .toDocument("urn:3GPP:metadata:2005:Keyest:UICCKeyResponse");
    }
}

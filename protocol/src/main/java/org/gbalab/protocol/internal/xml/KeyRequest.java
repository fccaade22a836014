package org.gbalab.protocol.internal.xml;

import static org.gbalab.protocol.Octets.hex;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.gba.ApplicationPair;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.Iccid;
import org.gbalab.protocol.gba.LocalKeyId;
import org.gbalab.protocol.gba.NafId;
import org.gbalab.protocol.gba.RandX;
import org.gbalab.protocol.gba.TerminalId;
import org.gbalab.protocol.internal.http.Headers;
import org.gbalab.protocol.internal.http.HttpRequest;

/** The terminal's request for a Ks_local (TS 33.110 C.2.1, E.2). */
public record KeyRequest(Btid btid, TerminalId terminalId, Iccid iccid, ApplicationPair applications, RandX randX) {
    public static final String PATH = "/keyestablishment";
    public static final String TYPE_PARAMETER = "requesttype";
    public static final String TYPE = "key-request-UICCkey";
    public static final String MEDIA_TYPE = "application/keyest-UICCkeyrequest+xml";

    private static final String ROOT = "keyestUICCKeyRequest";
    private static final String ICCID = "ICCID";

    public static KeyRequest parse(Octets body) {
        XmlElement root = XmlParser.parse(body, ROOT);
        return new KeyRequest(
                root.required(Btid::new, "BTID"),
                root.required(text -> new TerminalId(hex(text)), "TERMINALID"),
                iccid(root),
                new ApplicationPair(
                        root.required(ApplicationPair::parseId, "TERMINALAPPLIID"),
                        root.required(ApplicationPair::parseId, "UICCAPPLIID")),
                root.required(text -> new RandX(hex(text)), "RANDX"));
    }

    /** 4.5.2 step 5 needs the ICCID, but the schema has no element for it. It does allow any attribute. */
    private static Iccid iccid(XmlElement root) {
        Function<String, Iccid> reader = text -> new Iccid(hex(text));
        Optional<Iccid> attribute =
                root.attribute(ICCID).map(text -> BadInputException.within(ICCID, () -> reader.apply(text)));
        Optional<Iccid> element = root.optional(reader, ICCID);
        if (attribute.isPresent() && element.isPresent() && !attribute.equals(element)) {
            throw new BadInputException("the ICCID attribute and the ICCID element differ");
        }
        return attribute
                .or(() -> element)
                .orElseThrow(
                        () -> new BadInputException("the ICCID is missing; send it as the attribute ICCID of " + ROOT));
    }

    public LocalKeyId keyId(NafId keyCenter) {
        return new LocalKeyId(keyCenter, terminalId, applications, randX);
    }

    public HttpRequest toHttp(String keyCenter) {
        return HttpRequest.of("POST", Headers.toWire(keyCenter), PATH + "?" + TYPE_PARAMETER + "=" + TYPE)
                .with("User-Agent", "gbalab")
                .withBody(MEDIA_TYPE, encode());
    }

    public Octets encode() {
        return XmlElement.of(
                        ROOT,
                        List.of(
                                XmlElement.leaf("BTID", btid),
                                XmlElement.leaf("TERMINALID", terminalId),
                                XmlElement.leaf("TERMINALAPPLIID", applications.terminal()),
                                XmlElement.leaf("UICCAPPLIID", applications.uicc()),
                                XmlElement.leaf("RANDX", randX)))
                .with(ICCID, iccid.toHex())
                .toDocument("urn:3GPP:metadata:2005:Keyest:UICCKeyRequest");
    }
}

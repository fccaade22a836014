package org.gbalab.protocol.internal.xml;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.gba.Btid;

/**
 * The body with which the BSF ends a run (TS 24.109 C.1).
 *
 * @param lifetime when Ks expires, as the BSF wrote it
 */
public record BootstrappingInfo(Btid btid, String lifetime) {
    public static final String MEDIA_TYPE = "application/vnd.3gpp.bsf+xml";

    private static final String ROOT = "BootstrappingInfo";

    /** What {@link #encode} writes, with values that hold no markup. To start an XML parser costs more than the whole of AKA. */
    private static final Pattern USUAL = Pattern.compile(
            Pattern.quote("<?xml version=\"1.0\" encoding=\"UTF-8\"?><BootstrappingInfo xmlns=\"uri:3gpp-gba\">")
                    + "<btid>([\\w+/=.-]{1,100}+@[\\w.-]{1,150}+)</btid><lifetime>([\\dTZ:-]{20})</lifetime></BootstrappingInfo>");

    public BootstrappingInfo {
        XmlTime.parse(lifetime);
    }

    public static BootstrappingInfo of(Btid btid, Instant expires) {
        return new BootstrappingInfo(btid, XmlTime.format(expires));
    }

    public static BootstrappingInfo parse(Octets body) {
        Matcher usual = USUAL.matcher(new String(body.toArray(), ISO_8859_1));
        if (usual.matches()) {
            return new BootstrappingInfo(new Btid(usual.group(1)), usual.group(2));
        }
        XmlElement root = XmlParser.parse(body, ROOT);
        return new BootstrappingInfo(root.required(Btid::new, "btid"), root.required(Function.identity(), "lifetime"));
    }

    public Instant expires() {
        return XmlTime.parse(lifetime);
    }

    public Octets encode() {
        return XmlElement.of(ROOT, List.of(XmlElement.leaf("btid", btid), XmlElement.leaf("lifetime", lifetime)))
                .toDocument("uri:3gpp-gba");
    }
}

package org.gbalab.protocol.internal.xml;

import java.time.Instant;
import java.util.List;
import java.util.function.Function;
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

    public BootstrappingInfo {
        XmlTime.parse(lifetime);
    }

    public static BootstrappingInfo of(Btid btid, Instant expires) {
        return new BootstrappingInfo(btid, XmlTime.format(expires));
    }

    public static BootstrappingInfo parse(Octets body) {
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

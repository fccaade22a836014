package org.gbalab.protocol.internal.xml;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.MacHash;
import org.gbalab.protocol.internal.Text;

/**
 * A subscriber's GBA settings, which the HSS gives to the BSF (TS 29.109 annex A). What is absent is the BSF's choice.
 *
 * @param timestamp of the last change
 */
public record Guss(
        Optional<GbaMode> mode,
        Optional<MacHash> macHash,
        Optional<Duration> lifetime,
        List<Uss> ussList,
        Optional<Instant> timestamp) {
    public static final Guss NONE =
            new Guss(Optional.empty(), Optional.empty(), Optional.empty(), List.of(), Optional.empty());

    /** No published text says how Zh carries the hash of MAC*, so it travels in a namespace of the lab's own. */
    private static final String LAB_NAMESPACE = "urn:gbalab:guss:1";

    public static Guss parse(Octets document) {
        if (document.isEmpty()) {
            return NONE;
        }
        XmlElement guss = XmlParser.parse(document, "guss");
        return new Guss(
                guss.optional(Guss::parseUiccType, "bsfInfo", "uiccType"),
                guss.optional(text -> Text.choice(MacHash.class, text), "bsfInfo", "Extension", "macHash"),
                guss.optional(
                        text -> Duration.ofSeconds(Text.integer(text, 1, Integer.MAX_VALUE)), "bsfInfo", "lifeTime"),
                guss.all("ussList", "uss").stream().map(Uss::of).toList(),
                guss.optional(XmlTime::parse, "Extension", "timestamp"));
    }

    public Octets encode(Impi impi) {
        XmlElement bsfInfo = XmlElement.of(
                        "bsfInfo",
                        XmlElement.optionalLeaf("uiccType", mode.map(type -> type == GbaMode.U ? "GBA_U" : "GBA")))
                .plus(XmlElement.optionalLeaf("lifeTime", lifetime.map(Duration::toSeconds)))
                .plus(extension(macHash.map(
                        hash -> XmlElement.leaf("macHash", Text.label(hash)).with("xmlns", LAB_NAMESPACE))));
        return XmlElement.of("guss", List.of(bsfInfo, Uss.toXml(ussList)))
                .plus(extension(timestamp.map(time -> XmlElement.leaf("timestamp", XmlTime.format(time)))))
                .with("id", impi.text())
                .toDocument(Uss.NAMESPACE);
    }

    private static List<XmlElement> extension(Optional<XmlElement> content) {
        return content.map(element -> XmlElement.of("Extension", List.of(element))).stream()
                .toList();
    }

    private static GbaMode parseUiccType(String text) {
        return switch (text) {
            case "GBA", "" -> GbaMode.ME;
            case "GBA_U" -> GbaMode.U;
            default -> throw new BadInputException(Text.quote(text) + " is neither GBA nor GBA_U");
        };
    }
}

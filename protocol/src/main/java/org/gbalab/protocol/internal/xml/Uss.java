package org.gbalab.protocol.internal.xml;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.Text;

/**
 * A user's security settings for one service (TS 29.109 annex A).
 *
 * @param gsid the service's identifier, by which a NAF asks for it
 * @param nafGroup the only group of NAFs that may have it
 */
public record Uss(
        String gsid, int type, Optional<String> nafGroup, List<String> uids, List<Integer> flags, KeyChoice keyChoice) {
    /** Service type codes (annex B). A standard service's GSID is its code. */
    public static final int AUTHENTICATION_PROXY = 2;

    public static final int KEY_ESTABLISHMENT = 6;

    static final String NAMESPACE = "urn:3gpp:gba:GBAGUSSSchema-R9:2010-02";

    /** Which key the NAF must use. */
    public enum KeyChoice {
        ME("ME-based-key"),
        UICC("UICC-based-key"),
        ANY("ME-UICC-based-keys");

        private final String token;

        KeyChoice(String token) {
            this.token = token;
        }

        /** The spelling is not confirmed, and TS 29.309 has another, so only the letters count. */
        public static KeyChoice parse(String token) {
            String letters = Text.lower(token).replaceAll("[-_]|s$", "");
            return Arrays.stream(values())
                    .filter(choice -> letters.isEmpty()
                            ? choice == ANY
                            : Text.lower(choice.token).replaceAll("-|s$", "").equals(letters))
                    .findFirst()
                    .orElseThrow(() -> new BadInputException(Text.quote(token) + " is not a key choice"));
        }
    }

    /** The document that Zn carries. */
    public static List<Uss> parseList(Octets document) {
        return XmlParser.parse(document, "ussList").all("uss").stream()
                .map(Uss::of)
                .toList();
    }

    public static Octets encodeList(List<Uss> list) {
        return toXml(list).toDocument(NAMESPACE);
    }

    public Uss withoutNafGroup() {
        return new Uss(gsid, type, Optional.empty(), uids, flags, keyChoice);
    }

    static Uss of(XmlElement uss) {
        return new Uss(
                uss.attribute("id").orElse(""),
                BadInputException.within(
                        "uss/@type", () -> Text.integer(uss.attribute("type").orElse(""), 0, Integer.MAX_VALUE)),
                uss.attribute("nafGroup"),
                uss.all("uids", "uid").stream().map(XmlElement::text).toList(),
                uss.all("flags", "flag").stream()
                        .map(flag -> Text.integer(flag.text(), 0, Integer.MAX_VALUE))
                        .toList(),
                uss.optional(KeyChoice::parse, "Extension", "keyChoice").orElse(KeyChoice.ANY));
    }

    static XmlElement toXml(List<Uss> list) {
        return XmlElement.of("ussList", list.stream().map(Uss::toXml).toList());
    }

    private XmlElement toXml() {
        XmlElement uss = XmlElement.of(
                        "uss",
                        List.of(
                                XmlElement.of(
                                        "uids",
                                        uids.stream()
                                                .map(uid -> XmlElement.leaf("uid", uid))
                                                .toList()),
                                XmlElement.of(
                                        "flags",
                                        flags.stream()
                                                .map(flag -> XmlElement.leaf("flag", flag))
                                                .toList())))
                .plus(
                        keyChoice == KeyChoice.ANY
                                ? List.of()
                                : List.of(XmlElement.of(
                                        "Extension", List.of(XmlElement.leaf("keyChoice", keyChoice.token)))))
                .with("id", gsid)
                .with("type", Integer.toString(type));
        return nafGroup.map(group -> uss.with("nafGroup", group)).orElse(uss);
    }
}

package org.gbalab.protocol.internal.apdu;

import java.util.List;
import java.util.Optional;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;

/**
 * A card's successful answer to a {@link LocalKeyCommand}.
 *
 * @param mac the response MAC, after a derivation
 */
public record LocalKeyAnswer(Optional<Octets> mac) {
    private static final Octets SUCCESS = Octets.of(Authenticate.SUCCESS);

    public Octets encode() {
        return wrap(new Tlv(0x80, SUCCESS).encode());
    }

    /** The form of cards that leave out the tag and length before {@code DB}. */
    public Octets encodeShort() {
        return wrap(SUCCESS);
    }

    /** Reads both forms. */
    public static LocalKeyAnswer parse(Octets data) {
        Octets content = Tlv.require(Tlv.parseAll(data), 0x73).value();
        boolean isShort = content.startsWith(SUCCESS);
        List<Tlv> objects = Tlv.parseAll(isShort ? content.slice(1) : content);
        if (!isShort && !Tlv.require(objects, 0x80).value().equals(SUCCESS)) {
            throw new BadInputException("the answer to Local Key Establishment does not report success (DB)");
        }
        return new LocalKeyAnswer(Tlv.find(objects, 0x82).map(Tlv::value));
    }

    private Octets wrap(Octets status) {
        return new Tlv(
                        0x73,
                        Octets.join(
                                status,
                                mac.map(value -> new Tlv(0x82, value).encode()).orElse(Octets.EMPTY)))
                .encode();
    }
}

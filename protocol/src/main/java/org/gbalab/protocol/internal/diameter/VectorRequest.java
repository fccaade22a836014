package org.gbalab.protocol.internal.diameter;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.Auts;
import org.gbalab.protocol.aka.Rand;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.internal.OctetReader;

/**
 * A Multimedia-Auth-Request: the BSF asks for one vector (TS 29.109 4.2).
 *
 * @param gussTimestamp that of the GUSS which the BSF still holds
 */
public record VectorRequest(Impi impi, Optional<Resynchronisation> resynchronisation, Optional<Instant> gussTimestamp) {
    public static final String SCHEME = "Digest-AKAv1-MD5";
    private static final List<String> SCHEMES = List.of(SCHEME, "Digest-AKAv2-MD5", "Digest-AKAv2-SHA-256");

    /** The RAND of the challenge that the card refused, and its AUTS. */
    public record Resynchronisation(Rand rand, Auts auts) {
        static Resynchronisation parse(Octets octets) {
            OctetReader reader = new OctetReader("RAND || AUTS", octets);
            return new Resynchronisation(new Rand(reader.take(Rand.LENGTH)), new Auts(reader.take(reader.remaining())));
        }

        Octets encode() {
            return Octets.join(rand.octets(), auts.octets());
        }
    }

    /** The scheme to name in the answer. All of AKA take the same vectors, and some S-CSCFs ask for AKAv2 by name (TS 29.229 6.3.9). */
    public static String schemeOf(Avps request) {
        String asked = request.find(Dictionary.SIP_AUTH_DATA_ITEM)
                .flatMap(item -> item.find(Dictionary.SIP_AUTHENTICATION_SCHEME))
                .filter(scheme -> !scheme.equalsIgnoreCase("Unknown"))
                .orElse(SCHEME);
        return SCHEMES.stream()
                .filter(asked::equalsIgnoreCase)
                .findFirst()
                .orElseThrow(() -> new DiameterException(
                        Result.SCHEME_UNSUPPORTED, "the schemes are " + String.join(", ", SCHEMES), List.of()));
    }

    public static VectorRequest of(Avps avps) {
        schemeOf(avps);
        Avps item = avps.find(Dictionary.SIP_AUTH_DATA_ITEM).orElse(Avps.NONE);
        return new VectorRequest(
                avps.require(Dictionary.USER_NAME, Impi::new),
                item.find(Dictionary.SIP_AUTHORIZATION, Resynchronisation::parse),
                avps.find(Dictionary.GUSS_TIMESTAMP));
    }

    public Avps toZh() {
        return Avps.of(Dictionary.USER_NAME.of(impi.text()))
                .plusIfPresent(Dictionary.SIP_AUTH_DATA_ITEM, resynchronisation.map(present -> item()))
                .plusIfPresent(Dictionary.GUSS_TIMESTAMP, gussTimestamp);
    }

    /** The same request as Cx has it, where much more is mandatory (TS 29.229 6.1.7). */
    public Avps toCx(String impu, String serverName) {
        return Avps.of(
                Dictionary.USER_NAME.of(impi.text()),
                Dictionary.PUBLIC_IDENTITY.of(impu),
                Dictionary.SIP_AUTH_DATA_ITEM.of(item()),
                Dictionary.SIP_NUMBER_AUTH_ITEMS.of(1),
                Dictionary.SERVER_NAME.of(serverName));
    }

    private Avps item() {
        return Avps.of(Dictionary.SIP_AUTHENTICATION_SCHEME.of(SCHEME))
                .plusIfPresent(Dictionary.SIP_AUTHORIZATION, resynchronisation.map(Resynchronisation::encode));
    }
}

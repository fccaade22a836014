package org.gbalab.protocol.internal.diameter;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.AuthenticationVector;
import org.gbalab.protocol.aka.Ck;
import org.gbalab.protocol.aka.Ik;
import org.gbalab.protocol.aka.Res;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.internal.digest.AkaNonce;
import org.gbalab.protocol.internal.xml.Guss;

/**
 * A successful Multimedia-Auth-Answer (TS 29.109 4.2). The vector is a plain one, even for GBA_U.
 *
 * @param guss empty if the BSF's copy is still good; {@link Guss#NONE} if the HSS has none
 */
public record VectorAnswer(AuthenticationVector vector, Optional<Guss> guss) {
    /** Stands in the place of the XML (TS 33.220 4.5.2 step 2). */
    public static final Octets UNCHANGED = Octets.utf8("GUSS TIMESTAMP EQUAL");

    public static VectorAnswer of(Avps avps) {
        Avps item = avps.require(Dictionary.SIP_AUTH_DATA_ITEM);
        AkaNonce challenge = item.require(Dictionary.SIP_AUTHENTICATE, AkaNonce::of);
        AuthenticationVector vector = new AuthenticationVector(
                challenge.rand(),
                challenge.autn(),
                item.require(Dictionary.SIP_AUTHORIZATION, Res::new),
                item.require(Dictionary.CONFIDENTIALITY_KEY, Ck::new),
                item.require(Dictionary.INTEGRITY_KEY, Ik::new));
        boolean unchanged = avps.find(Dictionary.GBA_USER_SEC_SETTINGS)
                .filter(UNCHANGED::equals)
                .isPresent();
        return new VectorAnswer(
                vector,
                unchanged
                        ? Optional.empty()
                        : Optional.of(avps.find(Dictionary.GBA_USER_SEC_SETTINGS, Guss::parse)
                                .orElse(Guss.NONE)));
    }

    /** TS 29.229 6.1.8. */
    public static Avps toCx(CxUser user, String scheme, List<AuthenticationVector> vectors) {
        return user.toAvps()
                .plus(Dictionary.SIP_NUMBER_AUTH_ITEMS.of(vectors.size()))
                .plus(IntStream.range(0, vectors.size())
                        .mapToObj(i -> Dictionary.SIP_AUTH_DATA_ITEM.of(Avps.of(Dictionary.SIP_ITEM_NUMBER.of(i + 1))
                                .plus(item(scheme, vectors.get(i)).list())))
                        .toList());
    }

    private static Avps item(String scheme, AuthenticationVector vector) {
        return Avps.of(
                Dictionary.SIP_AUTHENTICATION_SCHEME.of(scheme),
                Dictionary.SIP_AUTHENTICATE.of(new AkaNonce(vector.rand(), vector.autn()).octets()),
                Dictionary.SIP_AUTHORIZATION.of(vector.xres().octets()),
                Dictionary.CONFIDENTIALITY_KEY.of(vector.ck().octets()),
                Dictionary.INTEGRITY_KEY.of(vector.ik().octets()));
    }

    public Avps toZh(Impi impi) {
        Avps answer = Avps.of(
                Dictionary.USER_NAME.of(impi.text()),
                Dictionary.SIP_AUTH_DATA_ITEM.of(item(VectorRequest.SCHEME, vector)));
        return guss.equals(Optional.of(Guss.NONE))
                ? answer
                : answer.plus(Dictionary.GBA_USER_SEC_SETTINGS.of(
                        guss.map(settings -> settings.encode(impi)).orElse(UNCHANGED)));
    }
}

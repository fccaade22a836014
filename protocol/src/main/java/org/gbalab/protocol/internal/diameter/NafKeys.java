package org.gbalab.protocol.internal.diameter;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.NafKey;
import org.gbalab.protocol.internal.xml.Uss;

/**
 * A successful Bootstrapping-Info-Answer (TS 29.109 5.2).
 *
 * @param meKey Ks_NAF or Ks_ext_NAF
 * @param uiccKey Ks_int_NAF
 */
public record NafKeys(
        Optional<Impi> impi,
        NafKey meKey,
        Optional<NafKey> uiccKey,
        Optional<Instant> expires,
        Optional<Instant> created,
        List<Uss> ussList) {

    public static NafKeys of(Avps avps) {
        return new NafKeys(
                avps.find(Dictionary.USER_NAME).flatMap(NafKeys::impi),
                avps.require(Dictionary.ME_KEY_MATERIAL, NafKey::new),
                avps.find(Dictionary.UICC_KEY_MATERIAL, NafKey::new),
                avps.find(Dictionary.KEY_EXPIRY_TIME),
                avps.find(Dictionary.BOOTSTRAP_INFO_CREATION_TIME),
                avps.find(Dictionary.GBA_USER_SEC_SETTINGS, xml -> xml.isEmpty() ? List.<Uss>of() : Uss.parseList(xml))
                        .orElse(List.of()));
    }

    /** The AVP is optional, so one that holds something else, such as a bare IMSI, counts as absent. */
    public static Optional<Impi> impi(String userName) {
        try {
            return Optional.of(new Impi(userName));
        } catch (BadInputException e) {
            return Optional.empty();
        }
    }

    public Avps toAvps() {
        return Avps.NONE
                .plusIfPresent(Dictionary.USER_NAME, impi.map(Impi::text))
                .plus(Dictionary.ME_KEY_MATERIAL.of(meKey.octets()))
                .plusIfPresent(Dictionary.UICC_KEY_MATERIAL, uiccKey.map(NafKey::octets))
                .plusIfPresent(Dictionary.KEY_EXPIRY_TIME, expires)
                .plusIfPresent(Dictionary.BOOTSTRAP_INFO_CREATION_TIME, created)
                .plusIfPresent(
                        Dictionary.GBA_USER_SEC_SETTINGS,
                        ussList.isEmpty() ? Optional.empty() : Optional.of(Uss.encodeList(ussList)));
    }
}

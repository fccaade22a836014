package org.gbalab.protocol.internal.diameter;

import java.util.List;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.NafId;

/**
 * A Bootstrapping-Info-Request: a NAF asks for its keys (TS 29.109 5.2).
 *
 * @param gsids the services whose USS it wants
 */
public record NafKeyRequest(Btid btid, NafId nafId, boolean gbaUAware, List<String> gsids) {
    public static NafKeyRequest of(Avps avps) {
        avps.requireAtMostOne(Dictionary.NAF_ID, Dictionary.TRANSACTION_IDENTIFIER);
        NafId nafId = avps.require(Dictionary.NAF_ID, NafId::new);
        return new NafKeyRequest(
                btid(avps.require(Dictionary.TRANSACTION_IDENTIFIER)),
                nafId,
                avps.find(Dictionary.GBA_U_AWARENESS_INDICATOR, NafKeyRequest::yesOrNo)
                        .orElse(false),
                avps.all(Dictionary.GAA_SERVICE_IDENTIFIER));
    }

    private static boolean yesOrNo(int value) {
        if (value != 0 && value != 1) {
            throw new BadInputException("it is 0 or 1, not " + value);
        }
        return value == 1;
    }

    /** A NAF passes on whatever the UE sent, so a malformed B-TID is just an unknown one. */
    private static Btid btid(String text) {
        try {
            return new Btid(text);
        } catch (BadInputException e) {
            throw new DiameterException(Result.BTID_INVALID, String.valueOf(e.getMessage()), List.of());
        }
    }

    public Avps toAvps() {
        return new Avps(gsids.stream()
                        .map(Dictionary.GAA_SERVICE_IDENTIFIER::of)
                        .toList())
                .plus(
                        Dictionary.TRANSACTION_IDENTIFIER.of(btid.text()),
                        Dictionary.NAF_ID.of(nafId.octets()),
                        Dictionary.GBA_U_AWARENESS_INDICATOR.of(gbaUAware ? 1 : 0));
    }
}

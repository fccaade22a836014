package org.gbalab.protocol.internal.diameter;

import java.util.List;
import org.gbalab.protocol.gba.Impi;

/**
 * A Registration-Termination-Request: the HSS tells an S-CSCF to forget a user (TS 29.229 6.1.9).
 *
 * @param impus empty for all of the user's
 */
public record RegistrationTermination(Impi impi, List<String> impus) {
    private static final int PERMANENT_TERMINATION = 0;

    public static RegistrationTermination of(Avps request) {
        request.require(Dictionary.DEREGISTRATION_REASON).require(Dictionary.REASON_CODE);
        return new RegistrationTermination(
                request.require(Dictionary.USER_NAME, Impi::new), request.all(Dictionary.PUBLIC_IDENTITY));
    }

    public Avps toAvps() {
        return Avps.of(Dictionary.USER_NAME.of(impi.text()))
                .plus(impus.stream().map(Dictionary.PUBLIC_IDENTITY::of).toList())
                .plus(Dictionary.DEREGISTRATION_REASON.of(Avps.of(
                        Dictionary.REASON_CODE.of(PERMANENT_TERMINATION),
                        Dictionary.REASON_INFO.of("The subscription has ended"))));
    }
}

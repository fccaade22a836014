package org.gbalab.protocol.internal.diameter;

import java.util.List;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.gba.Impi;

/** Whom a request on Cx is about, and the requests that add little else (TS 29.229 6.1). */
public record CxUser(Impi impi, String impu) {
    /** The values of User-Authorization-Type. */
    public static final int REGISTRATION = 0;

    public static final int DEREGISTRATION = 1;
    public static final int REGISTRATION_AND_CAPABILITIES = 2;

    /** The values of Server-Assignment-Type, from 0 on. */
    public enum Assignment {
        NO_ASSIGNMENT,
        REGISTRATION,
        RE_REGISTRATION,
        UNREGISTERED_USER,
        TIMEOUT_DEREGISTRATION,
        USER_DEREGISTRATION,
        TIMEOUT_DEREGISTRATION_STORE_SERVER_NAME,
        USER_DEREGISTRATION_STORE_SERVER_NAME,
        ADMINISTRATIVE_DEREGISTRATION,
        AUTHENTICATION_FAILURE,
        AUTHENTICATION_TIMEOUT,
        DEREGISTRATION_TOO_MUCH_DATA;

        private static final List<Assignment> BY_CODE = List.of(values());

        public static Assignment of(int code) {
            if (code < 0 || code >= BY_CODE.size()) {
                throw new BadInputException(code + " is not supported");
            }
            return BY_CODE.get(code);
        }

        public boolean registers() {
            return this == REGISTRATION || this == RE_REGISTRATION;
        }
    }

    public static CxUser of(Avps avps) {
        return new CxUser(avps.require(Dictionary.USER_NAME, Impi::new), avps.require(Dictionary.PUBLIC_IDENTITY));
    }

    public Avps toAvps() {
        return Avps.of(Dictionary.USER_NAME.of(impi.text()), Dictionary.PUBLIC_IDENTITY.of(impu));
    }

    /** 6.1.1. */
    public Avps toUar(String visitedNetwork, int type) {
        return toAvps().plus(
                        Dictionary.VISITED_NETWORK_IDENTIFIER.of(visitedNetwork),
                        Dictionary.USER_AUTHORIZATION_TYPE.of(type));
    }

    /** 6.1.3. It always asks for the profile. */
    public Avps toSar(String serverName, Assignment type) {
        return toAvps().plus(
                        Dictionary.SERVER_NAME.of(serverName),
                        Dictionary.SERVER_ASSIGNMENT_TYPE.of(Assignment.BY_CODE.indexOf(type)),
                        Dictionary.USER_DATA_ALREADY_AVAILABLE.of(0));
    }
}

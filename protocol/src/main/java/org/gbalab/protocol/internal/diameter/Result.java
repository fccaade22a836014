package org.gbalab.protocol.internal.diameter;

import java.util.HashMap;
import java.util.Map;

/** A Result-Code, or 3GPP's Experimental-Result-Code. The two number spaces overlap (RFC 6733 7.1, 7.6). */
public record Result(int code, boolean experimental) {
    private static final Map<Result, String> MEANINGS = new HashMap<>();

    public static final Result SUCCESS = define(2001, false, "success");
    public static final Result COMMAND_UNSUPPORTED = define(3001, false, "command unsupported");
    public static final Result UNABLE_TO_DELIVER = define(3002, false, "unable to deliver");
    public static final Result REALM_NOT_SERVED = define(3003, false, "realm not served");
    public static final Result TOO_BUSY = define(3004, false, "too busy");
    public static final Result APPLICATION_UNSUPPORTED = define(3007, false, "application unsupported");
    public static final Result INVALID_HEADER_BITS = define(3008, false, "invalid header bits");
    public static final Result UNKNOWN_PEER = define(3010, false, "unknown peer");
    public static final Result AVP_UNSUPPORTED = define(5001, false, "AVP unsupported");
    public static final Result AUTHORIZATION_REJECTED = define(5003, false, "authorisation rejected");
    public static final Result INVALID_AVP_VALUE = define(5004, false, "invalid AVP value");
    public static final Result MISSING_AVP = define(5005, false, "missing AVP");
    public static final Result AVP_REPEATED = define(5009, false, "AVP occurs too many times");
    public static final Result NO_COMMON_APPLICATION = define(5010, false, "no common application");
    public static final Result UNSUPPORTED_VERSION = define(5011, false, "unsupported version");
    public static final Result UNABLE_TO_COMPLY = define(5012, false, "unable to comply");
    public static final Result INVALID_AVP_LENGTH = define(5014, false, "invalid AVP length");
    public static final Result INVALID_MESSAGE_LENGTH = define(5015, false, "invalid message length");
    public static final Result NO_COMMON_SECURITY = define(5017, false, "no common security");

    /** TS 29.229 6.2. */
    public static final Result FIRST_REGISTRATION = define(2001, true, "first registration");

    public static final Result SUBSEQUENT_REGISTRATION = define(2002, true, "subsequent registration");
    public static final Result UNREGISTERED_SERVICE = define(2003, true, "unregistered service");
    public static final Result USER_UNKNOWN = define(5001, true, "user unknown");
    public static final Result IDENTITIES_DONT_MATCH = define(5002, true, "identities do not match");
    public static final Result NOT_REGISTERED = define(5003, true, "identity not registered");

    public static final Result ALREADY_REGISTERED = define(5005, true, "identity already registered");
    public static final Result SCHEME_UNSUPPORTED = define(5006, true, "authentication scheme unsupported");

    /** TS 29.109 6.2.2. */
    public static final Result IDENTITY_UNKNOWN = define(5401, true, "identity unknown");

    public static final Result NOT_AUTHORIZED = define(5402, true, "not authorised");
    public static final Result BTID_INVALID = define(5403, true, "B-TID unknown or expired");

    private static Result define(int code, boolean experimental, String meaning) {
        Result result = new Result(code, experimental);
        MEANINGS.put(result, meaning);
        return result;
    }

    /** What a bare number most likely stands for: 3GPP's own code where the application has one (TS 29.109 6.2, TS 29.229 6.2). */
    public static Result inApplication(int code, int application) {
        boolean cx = application == Command.CX_MULTIMEDIA_AUTH.application();
        return new Result(code, cx ? code >= 5001 && code <= 5011 : code / 100 == 54);
    }

    /** Some peers send both kinds with an error; the experimental one says more. */
    static Result of(Avps answer) {
        return answer.find(Dictionary.EXPERIMENTAL_RESULT)
                .map(group -> new Result(group.require(Dictionary.EXPERIMENTAL_RESULT_CODE), true))
                .orElseGet(() -> new Result(answer.require(Dictionary.RESULT_CODE), false));
    }

    public boolean isSuccess() {
        return code / 1000 == 2;
    }

    /** The answer then has the E flag (RFC 6733 7.1.3). */
    public boolean isProtocolError() {
        return !experimental && code / 1000 == 3;
    }

    Avp toAvp() {
        return experimental
                ? Dictionary.EXPERIMENTAL_RESULT.of(Avps.of(
                        Dictionary.VENDOR_ID.of(Dictionary.THREE_GPP), Dictionary.EXPERIMENTAL_RESULT_CODE.of(code)))
                : Dictionary.RESULT_CODE.of(code);
    }

    @Override
    public String toString() {
        return MEANINGS.containsKey(this) ? code + " " + MEANINGS.get(this) : Integer.toString(code);
    }
}

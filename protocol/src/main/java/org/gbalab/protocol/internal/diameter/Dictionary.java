package org.gbalab.protocol.internal.diameter;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.diameter.AvpType.Format;

/** The AVPs of the base protocol (RFC 6733 4.5), of Zn and Zh (TS 29.109 6.3), and of Cx (TS 29.229 6.3). */
public final class Dictionary {
    public static final int THREE_GPP = 10415;

    private static final Map<Integer, AvpType<?>> BY_CODE = new HashMap<>();

    public static final AvpType<String> USER_NAME = base("User-Name", 1, Format.TEXT);
    public static final AvpType<Octets> HOST_IP_ADDRESS = base("Host-IP-Address", 257, Format.ADDRESS);
    public static final AvpType<Integer> AUTH_APPLICATION_ID = base("Auth-Application-Id", 258, Format.NUMBER);
    public static final AvpType<Avps> VENDOR_SPECIFIC_APPLICATION_ID =
            base("Vendor-Specific-Application-Id", 260, Format.GROUPED);
    public static final AvpType<String> SESSION_ID = base("Session-Id", 263, Format.TEXT);
    public static final AvpType<String> ORIGIN_HOST = base("Origin-Host", 264, Format.TEXT);
    public static final AvpType<Integer> SUPPORTED_VENDOR_ID = base("Supported-Vendor-Id", 265, Format.NUMBER);
    public static final AvpType<Integer> VENDOR_ID = base("Vendor-Id", 266, Format.NUMBER);
    public static final AvpType<Integer> FIRMWARE_REVISION = define("Firmware-Revision", 267, 0, false, Format.NUMBER);
    public static final AvpType<Integer> RESULT_CODE = base("Result-Code", 268, Format.NUMBER);
    public static final AvpType<String> PRODUCT_NAME = define("Product-Name", 269, 0, false, Format.TEXT);
    public static final AvpType<Integer> DISCONNECT_CAUSE = base("Disconnect-Cause", 273, Format.NUMBER);
    public static final AvpType<Integer> AUTH_SESSION_STATE = base("Auth-Session-State", 277, Format.NUMBER);
    public static final AvpType<Integer> ORIGIN_STATE_ID = base("Origin-State-Id", 278, Format.NUMBER);
    public static final AvpType<Avps> FAILED_AVP = base("Failed-AVP", 279, Format.GROUPED);
    public static final AvpType<String> ERROR_MESSAGE = define("Error-Message", 281, 0, false, Format.TEXT);
    public static final AvpType<String> ROUTE_RECORD = base("Route-Record", 282, Format.TEXT);
    public static final AvpType<String> DESTINATION_REALM = base("Destination-Realm", 283, Format.TEXT);
    public static final AvpType<Avps> PROXY_INFO = base("Proxy-Info", 284, Format.GROUPED);
    public static final AvpType<String> DESTINATION_HOST = base("Destination-Host", 293, Format.TEXT);
    public static final AvpType<String> ORIGIN_REALM = base("Origin-Realm", 296, Format.TEXT);
    public static final AvpType<Avps> EXPERIMENTAL_RESULT = base("Experimental-Result", 297, Format.GROUPED);
    public static final AvpType<Integer> EXPERIMENTAL_RESULT_CODE =
            base("Experimental-Result-Code", 298, Format.NUMBER);
    public static final AvpType<Integer> INBAND_SECURITY_ID = base("Inband-Security-Id", 299, Format.NUMBER);

    public static final AvpType<Octets> GBA_USER_SEC_SETTINGS = threeGpp("GBA-UserSecSettings", 400, Format.OCTETS);
    public static final AvpType<String> TRANSACTION_IDENTIFIER = threeGpp("Transaction-Identifier", 401, Format.TEXT);
    public static final AvpType<Octets> NAF_ID = threeGpp("NAF-Id", 402, Format.OCTETS);
    public static final AvpType<String> GAA_SERVICE_IDENTIFIER = threeGpp("GAA-Service-Identifier", 403, Format.TEXT);
    public static final AvpType<Instant> KEY_EXPIRY_TIME = threeGpp("Key-ExpiryTime", 404, Format.TIME);
    public static final AvpType<Octets> ME_KEY_MATERIAL = threeGpp("ME-Key-Material", 405, Format.KEY);
    public static final AvpType<Octets> UICC_KEY_MATERIAL = threeGpp("UICC-Key-Material", 406, Format.KEY);
    public static final AvpType<Integer> GBA_U_AWARENESS_INDICATOR =
            threeGpp("GBA_U-Awareness-Indicator", 407, Format.NUMBER);
    public static final AvpType<Instant> BOOTSTRAP_INFO_CREATION_TIME =
            threeGpp("BootstrapInfoCreationTime", 408, Format.TIME);
    public static final AvpType<Instant> GUSS_TIMESTAMP = define("GUSS-Timestamp", 409, THREE_GPP, false, Format.TIME);
    public static final AvpType<Integer> GBA_TYPE = threeGpp("GBA-Type", 410, Format.NUMBER);

    public static final AvpType<String> VISITED_NETWORK_IDENTIFIER =
            threeGpp("Visited-Network-Identifier", 600, Format.TEXT);
    public static final AvpType<String> PUBLIC_IDENTITY = threeGpp("Public-Identity", 601, Format.TEXT);
    public static final AvpType<String> SERVER_NAME = threeGpp("Server-Name", 602, Format.TEXT);
    public static final AvpType<Avps> SERVER_CAPABILITIES = threeGpp("Server-Capabilities", 603, Format.GROUPED);
    public static final AvpType<Integer> MANDATORY_CAPABILITY = threeGpp("Mandatory-Capability", 604, Format.NUMBER);
    public static final AvpType<Integer> OPTIONAL_CAPABILITY = threeGpp("Optional-Capability", 605, Format.NUMBER);
    public static final AvpType<Octets> USER_DATA = threeGpp("User-Data", 606, Format.OCTETS);
    public static final AvpType<Integer> SIP_NUMBER_AUTH_ITEMS = threeGpp("SIP-Number-Auth-Items", 607, Format.NUMBER);
    public static final AvpType<String> SIP_AUTHENTICATION_SCHEME =
            threeGpp("SIP-Authentication-Scheme", 608, Format.TEXT);
    public static final AvpType<Octets> SIP_AUTHENTICATE = threeGpp("SIP-Authenticate", 609, Format.OCTETS);
    public static final AvpType<Octets> SIP_AUTHORIZATION = threeGpp("SIP-Authorization", 610, Format.KEY);
    public static final AvpType<Avps> SIP_AUTH_DATA_ITEM = threeGpp("SIP-Auth-Data-Item", 612, Format.GROUPED);
    public static final AvpType<Integer> SIP_ITEM_NUMBER = threeGpp("SIP-Item-Number", 613, Format.NUMBER);
    public static final AvpType<Integer> SERVER_ASSIGNMENT_TYPE =
            threeGpp("Server-Assignment-Type", 614, Format.NUMBER);
    public static final AvpType<Avps> DEREGISTRATION_REASON = threeGpp("Deregistration-Reason", 615, Format.GROUPED);
    public static final AvpType<Integer> REASON_CODE = threeGpp("Reason-Code", 616, Format.NUMBER);
    public static final AvpType<String> REASON_INFO = threeGpp("Reason-Info", 617, Format.TEXT);
    public static final AvpType<Integer> USER_AUTHORIZATION_TYPE =
            threeGpp("User-Authorization-Type", 623, Format.NUMBER);
    public static final AvpType<Integer> USER_DATA_ALREADY_AVAILABLE =
            threeGpp("User-Data-Already-Available", 624, Format.NUMBER);
    public static final AvpType<Octets> CONFIDENTIALITY_KEY = threeGpp("Confidentiality-Key", 625, Format.KEY);
    public static final AvpType<Octets> INTEGRITY_KEY = threeGpp("Integrity-Key", 626, Format.KEY);
    public static final AvpType<Avps> ASSOCIATED_IDENTITIES =
            define("Associated-Identities", 632, THREE_GPP, false, Format.GROUPED);
    public static final AvpType<Integer> ORIGINATING_REQUEST = threeGpp("Originating-Request", 633, Format.NUMBER);

    private Dictionary() {}

    public static Optional<AvpType<?>> find(Avp avp) {
        return Optional.<AvpType<?>>ofNullable(BY_CODE.get(avp.code())).filter(type -> type.describes(avp));
    }

    private static <T> AvpType<T> base(String name, int code, Format<T> format) {
        return define(name, code, 0, true, format);
    }

    private static <T> AvpType<T> threeGpp(String name, int code, Format<T> format) {
        return define(name, code, THREE_GPP, true, format);
    }

    private static <T> AvpType<T> define(String name, int code, int vendor, boolean mandatory, Format<T> format) {
        AvpType<T> type = new AvpType<>(name, code, vendor, mandatory, format);
        BY_CODE.put(code, type);
        return type;
    }
}

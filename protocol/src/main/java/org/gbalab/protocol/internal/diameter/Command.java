package org.gbalab.protocol.internal.diameter;

/** The commands that the lab knows, each with its application (RFC 6733 5; TS 29.109 4.2, 5.2; TS 29.229 6.1). */
public enum Command {
    CAPABILITIES_EXCHANGE(0, 257, "CE", "RFC 6733 5.3"),
    DEVICE_WATCHDOG(0, 280, "DW", "RFC 6733 5.5"),
    DISCONNECT_PEER(0, 282, "DP", "RFC 6733 5.4"),
    ZN_BOOTSTRAPPING_INFO(16777220, 310, "BI", "TS 29.109 5.2"),
    ZH_MULTIMEDIA_AUTH(16777221, 303, "MA", "TS 29.109 4.2"),
    CX_USER_AUTHORIZATION(16777216, 300, "UA", "TS 29.229 6.1.1"),
    CX_SERVER_ASSIGNMENT(16777216, 301, "SA", "TS 29.229 6.1.3"),
    CX_LOCATION_INFO(16777216, 302, "LI", "TS 29.229 6.1.5"),
    CX_MULTIMEDIA_AUTH(16777216, 303, "MA", "TS 29.229 6.1.7"),
    CX_REGISTRATION_TERMINATION(16777216, 304, "RT", "TS 29.229 6.1.9");

    private final int application;
    private final int code;
    private final String abbreviation;
    private final String clause;

    Command(int application, int code, String abbreviation, String clause) {
        this.application = application;
        this.code = code;
        this.abbreviation = abbreviation;
        this.clause = clause;
    }

    public int application() {
        return application;
    }

    public int code() {
        return code;
    }

    public String clause() {
        return clause;
    }

    String abbreviation(boolean request) {
        return abbreviation + (request ? "R" : "A");
    }

    /** The Vendor-Specific-Application-Id of a 3GPP application. */
    public static Avp applicationId(int application) {
        return Dictionary.VENDOR_SPECIFIC_APPLICATION_ID.of(
                Avps.of(Dictionary.VENDOR_ID.of(Dictionary.THREE_GPP), Dictionary.AUTH_APPLICATION_ID.of(application)));
    }
}

package org.gbalab.trace.internal;

/**
 * The interface on which a message travels. Each is made once, as a constant, so {@code ==} compares them. A node with a further
 * interface declares it in its own module.
 */
public final class ReferencePoint {
    /** Between the ME and its card. It has no port. */
    public static final ReferencePoint APDU = new ReferencePoint("APDU", 0, 0);
    /** Between the ME and the BSF. */
    public static final ReferencePoint UB = new ReferencePoint("Ub", 80, 443);
    /** Between the ME and a NAF or the Key Center. */
    public static final ReferencePoint UA = new ReferencePoint("Ua", 80, 443);
    /** Between the ME and the registrar. */
    public static final ReferencePoint GM = new ReferencePoint("Gm", 5060, 5061);
    /** Between the BSF and the AuC. */
    public static final ReferencePoint ZH = new ReferencePoint("Zh", 3868, 5868);
    /** Between a NAF or the Key Center, and the BSF. */
    public static final ReferencePoint ZN = new ReferencePoint("Zn", 3868, 5868);
    /** The same as Zn, over HTTP/2. */
    public static final ReferencePoint NBSP = new ReferencePoint("Nbsp", 80, 443);

    /** Between the registrar and the AuC. */
    public static final ReferencePoint CX = new ReferencePoint("Cx", 3868, 5868);

    private final String title;
    private final int port;
    private final int tlsPort;

    /** The ports are its protocol's standard ones, by which Wireshark knows how to read a capture. */
    public ReferencePoint(String title, int port, int tlsPort) {
        this.title = title;
        this.port = port;
        this.tlsPort = tlsPort;
    }

    public int standardPort(boolean insideTls) {
        return insideTls ? tlsPort : port;
    }

    @Override
    public String toString() {
        return title;
    }
}

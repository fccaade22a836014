package org.gbalab.protocol.internal.apdu;

import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;

/** The framing of the virtual reader vpcd: a length of two octets, then a control octet or an APDU. */
public final class Vpcd {
    public static final int DEFAULT_PORT = 35963;

    /** Controls from the reader. Only the last is answered. It also serves as the presence poll, so it changes nothing. */
    public static final Octets POWER_OFF = Octets.of(0x00);

    public static final Octets POWER_ON = Octets.of(0x01);
    public static final Octets RESET = Octets.of(0x02);
    public static final Octets GET_ATR = Octets.of(0x04);

    public static final int HEADER_LENGTH = 2;

    private Vpcd() {}

    public static Octets frame(Octets payload) {
        if (payload.length() > 0xFFFF) {
            throw new BadInputException("a vpcd frame holds at most 65535 bytes");
        }
        return Octets.join(Octets.ofNumber(payload.length(), HEADER_LENGTH), payload);
    }
}

package org.gbalab.protocol.internal.apdu;

import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;

/** A card's answer. */
public record ResponseApdu(Octets data, StatusWord status) {
    public static ResponseApdu of(StatusWord status) {
        return new ResponseApdu(Octets.EMPTY, status);
    }

    public static ResponseApdu parse(Octets apdu) {
        if (apdu.length() < 2) {
            throw new BadInputException("the card's answer has no status word");
        }
        int end = apdu.length() - 2;
        return new ResponseApdu(apdu.slice(0, end), StatusWord.of(apdu.get(end), apdu.get(end + 1)));
    }

    public Octets encode() {
        return Octets.join(data, Octets.ofNumber(status.value(), 2));
    }

    /** Leaves the data out, since it may be a key. */
    @Override
    public String toString() {
        return data.length() + " bytes, " + status;
    }
}

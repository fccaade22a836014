package org.gbalab.protocol.gba;

import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.Value;
import org.gbalab.protocol.internal.Bcd;
import org.gbalab.protocol.internal.Text;

/** A card's serial number, as EF_ICCID stores it: BCD with the nibbles swapped (TS 102 221 13.2). */
public final class Iccid extends Value {
    public Iccid(Octets octets) {
        super("an ICCID", octets, 1, 10);
    }

    /** From the digits printed on the card. */
    public static Iccid parse(String printed) {
        String digits = printed.replace(" ", "").replaceFirst("[fF]$", "");
        if (!digits.matches("[0-9]{18,20}")) {
            throw new BadInputException("an ICCID is 18 to 20 digits, not " + Text.quote(printed));
        }
        return new Iccid(Bcd.pack(digits, 10));
    }

    /** The printed digits. */
    @Override
    public String toString() {
        return Bcd.unpack(octets());
    }
}

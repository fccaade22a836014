package org.gbalab.protocol.gba;

import java.util.regex.Pattern;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.Text;

/** The form that IMPI and B-TID share: {@code user@domain}, short enough for a card's one-octet lengths. */
final class Nai {
    private static final int MAX_OCTETS = 253;
    private static final Pattern FORM = Pattern.compile("[^@\\p{C}\\p{Z}]+@[^@\\p{C}\\p{Z}]+");

    private Nai() {}

    static void check(String name, String text) {
        if (Octets.utf8(text).length() > MAX_OCTETS || !FORM.matcher(text).matches()) {
            throw new BadInputException(name + " has the form name@domain, with no spaces and at most " + MAX_OCTETS
                    + " bytes, unlike " + Text.quote(text));
        }
    }

    static String domain(String nai) {
        return nai.substring(nai.indexOf('@') + 1);
    }
}

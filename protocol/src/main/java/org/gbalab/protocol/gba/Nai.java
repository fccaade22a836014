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
        if (!isPlain(text)
                && (Octets.utf8(text).length() > MAX_OCTETS
                        || !FORM.matcher(text).matches())) {
            throw new BadInputException(name + " has the form name@domain, with no spaces and at most " + MAX_OCTETS
                    + " bytes, unlike " + Text.quote(text));
        }
    }

    /** The usual case, visible ASCII, which needs no look at Unicode's tables. */
    private static boolean isPlain(String text) {
        int at = text.indexOf('@');
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) <= ' ' || text.charAt(i) > '~') {
                return false;
            }
        }
        return at > 0 && at == text.lastIndexOf('@') && at < text.length() - 1 && text.length() <= MAX_OCTETS;
    }

    static String domain(String nai) {
        return nai.substring(nai.indexOf('@') + 1);
    }
}

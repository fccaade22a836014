package org.gbalab.protocol.internal.files;

import java.util.List;
import java.util.Optional;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.apdu.Tlv;

/**
 * The declaration of an elementary file, from which the card builds it and the ME reads it.
 *
 * @param sfi zero for none
 * @param length of the file, or of one record, on our cards. Other cards state their own in the FCP
 * @param records how many our cards have; 1 for a file without records
 */
public record Ef<T>(
        String name,
        int fid,
        String clause,
        Structure structure,
        int length,
        int records,
        Coding<T> coding,
        int sfi,
        Access access,
        Presence presence) {

    static <T> Ef<T> transparent(String name, int fid, String clause, int length, Coding<T> coding) {
        return new Ef<>(
                name, fid, clause, Structure.TRANSPARENT, length, 1, coding, 0, Access.READ_PIN, Presence.MANDATORY);
    }

    static <T> Ef<T> linear(String name, int fid, String clause, int records, int length, Coding<T> coding) {
        return new Ef<>(
                name,
                fid,
                clause,
                Structure.LINEAR_FIXED,
                length,
                records,
                coding,
                0,
                Access.READ_PIN,
                Presence.MANDATORY);
    }

    static Ef<List<Tlv>> berTlv(String name, int fid, String clause) {
        return new Ef<>(
                name,
                fid,
                clause,
                Structure.BER_TLV,
                1024,
                1,
                Coding.objects(),
                0,
                Access.READ_PIN,
                Presence.MANDATORY);
    }

    static Ef<AccessRule> arr(int fid, String clause, int sfi) {
        return linear(
                        "ARR",
                        fid,
                        clause,
                        Access.values().length,
                        48,
                        Coding.of(AccessRule::encodeExpanded, AccessRule::parseExpanded))
                .withSfi(sfi)
                .with(Access.READ_ALWAYS);
    }

    Ef<T> withSfi(int newSfi) {
        return new Ef<>(name, fid, clause, structure, length, records, coding, newSfi, access, presence);
    }

    Ef<T> with(Access newAccess) {
        return new Ef<>(name, fid, clause, structure, length, records, coding, sfi, newAccess, presence);
    }

    Ef<T> with(Presence newPresence) {
        return new Ef<>(name, fid, clause, structure, length, records, coding, sfi, access, newPresence);
    }

    /** The same file under another identifier. */
    public Ef<T> at(int newFid, String newClause) {
        return new Ef<>(name, newFid, newClause, structure, length, records, coding, sfi, access, presence);
    }

    public Optional<T> decode(Octets content) {
        return BadInputException.within(toString(), () -> coding.decode(content));
    }

    @Override
    public String toString() {
        return "EF_" + name;
    }
}

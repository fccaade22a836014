package org.gbalab.uicc.internal.memory;

import java.util.ArrayList;
import java.util.List;
import org.gbalab.protocol.Octets;

/**
 * The content of an EF.
 *
 * @param records all of one length; a file without records has one
 */
public record StoredFile(List<Octets> records, boolean activated) {
    public StoredFile {
        records = List.copyOf(records);
    }

    public static Octets padded(Octets content, int length) {
        return Octets.repeat(0xFF, length).overwrite(0, content);
    }

    public int length() {
        return records.get(0).length();
    }

    /** Records count from 1. */
    public Octets record(int number) {
        return records.get(number - 1);
    }

    public StoredFile withRecord(int number, Octets content) {
        List<Octets> updated = new ArrayList<>(records);
        updated.set(number - 1, padded(content, length()));
        return new StoredFile(updated, activated);
    }

    /** Leaves the content out: EF_Keys holds keys. */
    @Override
    public String toString() {
        return records.size() + " x " + length() + " bytes";
    }
}

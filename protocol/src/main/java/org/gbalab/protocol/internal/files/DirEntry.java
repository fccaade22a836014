package org.gbalab.protocol.internal.files;

import java.util.List;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.apdu.Tlv;

/** One application, as EF_DIR lists it (TS 102 221 13.1). */
public record DirEntry(Octets aid, String label) {
    static final Coding<DirEntry> CODING = Coding.of(DirEntry::encode, DirEntry::decode);

    private static DirEntry decode(Octets record) {
        List<Tlv> parts = Tlv.require(Tlv.parseAll(record), 0x61).children();
        return new DirEntry(
                Tlv.require(parts, 0x4F).value(),
                Tlv.find(parts, 0x50).map(label -> label.value().toText()).orElse(""));
    }

    private Octets encode() {
        return Tlv.of(0x61, new Tlv(0x4F, aid), new Tlv(0x50, Octets.utf8(label)))
                .encode();
    }

    @Override
    public String toString() {
        return (label + " " + aid).strip();
    }
}

package org.gbalab.uicc.internal.os;

import static org.gbalab.protocol.Octets.hex;

import java.util.List;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.apdu.Tlv;
import org.gbalab.protocol.internal.files.Access;
import org.gbalab.protocol.internal.files.Ef;
import org.gbalab.protocol.internal.files.Fcp;
import org.gbalab.protocol.internal.files.Structure;
import org.gbalab.uicc.internal.memory.Directory;
import org.gbalab.uicc.internal.memory.StoredFile;

/** Builds file control parameters (TS 102 221 11.1.1.3). */
record Fcps(CardState card, AccessControl access) {
    /** Clock stop allowed and voltage classes A to C; TERMINAL CAPABILITY supported. */
    private static final Octets MF_PROPRIETARY = hex("800171 870101");

    /** The rules of every directory are in the MF's EF_ARR (9.2.7). */
    Octets of(Directory directory) {
        Octets fid = directory.aid().isEmpty() ? Octets.ofNumber(directory.df().fid(), 2) : Octets.EMPTY;
        return new Fcp.OfDf(
                        fid,
                        directory.aid(),
                        directory.equals(Directory.MF) ? MF_PROPRIETARY : Octets.EMPTY,
                        access.attributes(Directory.MF, Access.DIRECTORY),
                        access.pinStatus(directory))
                .encode();
    }

    Octets of(Directory directory, Ef<?> ef) {
        StoredFile file = card.content(directory, ef);
        int size = file.length() * file.records().size();
        Octets proprietary = Octets.EMPTY;
        if (ef.structure() == Structure.BER_TLV) {
            size = Tlv.encodeAll(Tlv.parseAll(file.record(1))).length();
            proprietary = Tlv.encodeAll(List.of(
                    new Tlv(0x83, Octets.ofNumber(file.length() - size, 2)),
                    Tlv.ofOctet(0x84, 0x01),
                    new Tlv(0x85, Octets.ofNumber(file.length(), 2))));
        }
        return new Fcp.OfEf(
                        ef.fid(),
                        ef.structure(),
                        size,
                        ef.structure().hasRecords() ? file.length() : 0,
                        ef.sfi(),
                        file.activated(),
                        proprietary,
                        access.attributes(directory, ef.access()))
                .encode();
    }
}

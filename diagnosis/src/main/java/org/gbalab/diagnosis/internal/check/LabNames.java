package org.gbalab.diagnosis.internal.check;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.gbalab.actors.internal.Settings;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.Rand;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.NafId;
import org.gbalab.protocol.gba.UaProtocol;
import org.gbalab.protocol.internal.files.BootstrappingParameters;
import org.gbalab.protocol.internal.files.Ef;
import org.gbalab.protocol.internal.files.IsimFiles;
import org.gbalab.protocol.internal.files.NafListEntry;
import org.gbalab.protocol.internal.subscriber.Plmn;
import org.gbalab.protocol.internal.xml.BootstrappingInfo;
import org.gbalab.ue.internal.card.FileContent;

/** The names that this lab would put on a card. How large the card's GBA files must be follows from them. */
public record LabNames(Plmn plmn, String bsf, String keyCenter, List<String> nafs) {
    private static final Rand ANY_RAND = new Rand(Octets.repeat(0, Rand.LENGTH));

    public static LabNames read(Settings settings) {
        return new LabNames(
                settings.plmn(),
                settings.text("bsf.name"),
                settings.text("key-center.name"),
                settings.texts("naf.names"));
    }

    /** Room that a file, or each of its records, must have. {@code purpose} completes "it needs 64 bytes ...". */
    record Room(int length, String purpose) {}

    Room roomFor(FileContent<?> file) {
        Ef<?> ef = file.ef();

        if (ef.name().equals(IsimFiles.GBABP.name())) {
            return new Room(
                    gbabpSize(BootstrappingInfo.of(Btid.of(ANY_RAND, bsf), Instant.EPOCH)
                            .lifetime()),
                    "for RAND, a B-TID of " + bsf + " and its lifetime");
        }
        if (ef.name().equals(IsimFiles.GBANL.name())) {
            // The TMPI is cut from a key for the BSF's own name (TS 33.220 B.4).
            String longest = Stream.concat(Stream.of(bsf, keyCenter), nafs.stream())
                    .max(Comparator.comparingInt(String::length))
                    .orElseThrow();
            return new Room(roomForNaf(longest), "for the NAF_ID of " + longest + " and a B-TID");
        }
        if (ef.name().equals(IsimFiles.NAFKCA.name()) && file.values().isEmpty()) {
            return new Room(IsimFiles.NAFKCA.coding().encode(keyCenter).length(), "for the name " + keyCenter);
        }
        return new Room(ef.coding().minimumLength(), "by its specification");
    }

    /** The size of an EF_GBABP that holds the B-TID, if not its lifetime. */
    int roomForBtid() {
        return gbabpSize("");
    }

    /** The length of a record of EF_GBANL. */
    int roomForNaf(String fqdn) {
        return new NafListEntry(
                        NafId.of(fqdn, UaProtocol.UNSPECIFIED),
                        Btid.of(ANY_RAND, bsf).text())
                .encode()
                .length();
    }

    private int gbabpSize(String lifetime) {
        return new BootstrappingParameters(ANY_RAND, Btid.of(ANY_RAND, bsf).text(), lifetime)
                .encode()
                .length();
    }
}

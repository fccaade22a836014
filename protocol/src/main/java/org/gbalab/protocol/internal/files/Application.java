package org.gbalab.protocol.internal.files;

import static org.gbalab.protocol.Octets.hex;

import java.util.Optional;
import org.gbalab.protocol.Octets;

/** The two applications that can do GBA, with the files and service numbers in which they differ. */
public enum Application {
    ISIM("a0000000871004", Df.ISIM, IsimService.GBA, IsimService.LOCAL_KEYS),
    USIM("a0000000871002", Df.USIM, UsimService.GBA, UsimService.LOCAL_KEYS);

    @SuppressWarnings("ImmutableEnumChecker") // Octets cannot be changed.
    private final Octets aidPrefix;

    private final Df directory;
    private final int gbaService;
    private final int localKeyService;

    Application(String aidPrefix, Df directory, int gbaService, int localKeyService) {
        this.aidPrefix = hex(aidPrefix);
        this.directory = directory;
        this.gbaService = gbaService;
        this.localKeyService = localKeyService;
    }

    /** Cards differ after the first seven octets (TS 101 220 4.2). */
    public static Optional<Application> of(Octets aid) {
        for (Application kind : values()) {
            if (aid.startsWith(kind.aidPrefix())) {
                return Optional.of(kind);
            }
        }
        return Optional.empty();
    }

    public Octets aidPrefix() {
        return aidPrefix;
    }

    public Df directory() {
        return directory;
    }

    public int gbaService() {
        return gbaService;
    }

    public int localKeyService() {
        return localKeyService;
    }

    public boolean hasGba(ServiceTable table) {
        return table.has(gbaService);
    }

    public boolean hasLocalKeys(ServiceTable table) {
        return table.has(gbaService) && table.has(localKeyService);
    }

    /** The specification that defines it. */
    public String specification() {
        return this == ISIM ? "TS 31.103" : "TS 31.102";
    }

    public Ef<ServiceTable> serviceTable() {
        return this == ISIM ? IsimFiles.IST : UsimFiles.UST;
    }

    public Ef<BootstrappingParameters> gbabp() {
        return this == ISIM ? IsimFiles.GBABP : UsimFiles.GBABP;
    }

    public Ef<NafListEntry> gbanl() {
        return this == ISIM ? IsimFiles.GBANL : UsimFiles.GBANL;
    }

    public Ef<String> nafkca() {
        return this == ISIM ? IsimFiles.NAFKCA : UsimFiles.NAFKCA;
    }
}

package org.gbalab.protocol.internal.files;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The directories that the lab knows. */
public enum Df {
    MF("MF", 0x3F00),
    TELECOM("DF_TELECOM", 0x7F10),
    ISIM("ADF_ISIM", Df.CURRENT_APPLICATION),
    USIM("ADF_USIM", Df.CURRENT_APPLICATION);

    /** The FID that stands for the ADF of a channel's active application (TS 102 221 8.4.1). */
    public static final int CURRENT_APPLICATION = 0x7FFF;

    private final String title;
    private final int fid;

    Df(String title, int fid) {
        this.title = title;
        this.fid = fid;
    }

    /** The MF or DF with this FID. An ADF has none of its own. */
    public static Optional<Df> withFid(int fid) {
        return Stream.of(MF, TELECOM).filter(df -> df.fid == fid).findFirst();
    }

    public int fid() {
        return fid;
    }

    public List<Ef<?>> files() {
        return switch (this) {
            case MF -> MasterFiles.IN_MF;
            case TELECOM -> MasterFiles.IN_TELECOM;
            case ISIM -> IsimFiles.ALL;
            case USIM -> UsimFiles.ALL;
        };
    }

    public Ef<AccessRule> arr() {
        return switch (this) {
            case MF -> MasterFiles.ARR;
            case TELECOM -> MasterFiles.TELECOM_ARR;
            case ISIM -> IsimFiles.ARR;
            case USIM -> UsimFiles.ARR;
        };
    }

    public Optional<Ef<?>> file(int fileId) {
        return files().stream().filter(ef -> ef.fid() == fileId).findFirst();
    }

    @Override
    public String toString() {
        return title;
    }
}

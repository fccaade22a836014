package org.gbalab.ue.internal.card;

import java.util.List;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.gba.Iccid;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.files.Application;
import org.gbalab.protocol.internal.files.IsimFiles;
import org.gbalab.protocol.internal.files.PcscfAddress;
import org.gbalab.protocol.internal.files.ServiceTable;
import org.gbalab.protocol.internal.files.UsimFiles;
import org.gbalab.ue.Outcome;

/**
 * What the ME learns while it initialises an application.
 *
 * @param bsfName as TS 23.003 16.2 derives it, which differs between ISIM and USIM
 * @param pcscfs empty on 3GPP access, where they may not be read
 */
public record CardIdentity(
        Application application,
        Octets aid,
        Iccid iccid,
        Impi impi,
        List<String> impus,
        String domain,
        String bsfName,
        ServiceTable services,
        List<PcscfAddress> pcscfs,
        List<String> webRtcUris) {

    static CardIdentity ofIsim(CardFiles files, Octets aid, Iccid iccid, boolean on3gppAccess) {
        files.require(IsimFiles.AD);
        Impi impi = files.require(IsimFiles.IMPI);
        List<String> impus = files.readAll(IsimFiles.IMPU);
        String domain = files.read(IsimFiles.DOMAIN).orElse(impi.domain());
        ServiceTable services = files.read(IsimFiles.IST).orElse(ServiceTable.NONE);
        List<PcscfAddress> pcscfs = !on3gppAccess && IsimFiles.PCSCF.presence().isRequired(services)
                ? files.readAll(IsimFiles.PCSCF)
                : List.of();
        List<String> webRtcUris =
                IsimFiles.WEBRTC_URI.presence().isRequired(services) ? files.readAll(IsimFiles.WEBRTC_URI) : List.of();
        return new CardIdentity(
                Application.ISIM, aid, iccid, impi, impus, domain, impi.bsfName(), services, pcscfs, webRtcUris);
    }

    /** A USIM has no IMPI, so the ME derives one (TS 23.003 13.3). */
    static CardIdentity ofUsim(CardFiles files, Octets aid, Iccid iccid) {
        int mncLength = files.require(UsimFiles.AD).mncLength();
        if (mncLength != 2 && mncLength != 3) {
            throw new Abort(
                    Outcome.Reason.CARD_REFUSED,
                    "the USIM's EF_AD does not say whether the MNC has 2 or 3 digits (TS 31.102 4.2.18)");
        }
        ServiceTable services = files.read(UsimFiles.UST).orElse(ServiceTable.NONE);
        Imsi imsi = files.require(UsimFiles.IMSI);
        Impi impi = imsi.impi(mncLength);
        return new CardIdentity(
                Application.USIM,
                aid,
                iccid,
                impi,
                List.of(impi.temporaryImpu()),
                impi.domain(),
                imsi.bsfName(mncLength),
                services,
                List.of(),
                List.of());
    }

    public boolean hasGba() {
        return application.hasGba(services);
    }

    public boolean hasLocalKeys() {
        return application.hasLocalKeys(services);
    }
}

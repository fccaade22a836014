package org.gbalab.bsf.internal;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import org.gbalab.protocol.aka.AuthenticationVector;
import org.gbalab.protocol.aka.Rand;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.Ks;
import org.gbalab.protocol.gba.NafKey;
import org.gbalab.protocol.internal.diameter.NafKeyRequest;
import org.gbalab.protocol.internal.diameter.NafKeys;
import org.gbalab.protocol.internal.gba.Tmpi;
import org.gbalab.protocol.internal.xml.Uss;

/** The result of a successful run (TS 33.220 4.5.2). Keys are derived from the IMPI of Ub, whatever the HSS called it. */
record Session(
        Impi impi, Btid btid, Rand rand, Ks ks, GbaMode mode, List<Uss> ussList, Instant created, Instant expires) {

    /** Ub and Zn carry whole seconds, so the expiry is rounded up to one. */
    static Session of(Impi impi, Challenge challenge, Instant now, BsfSettings settings) {
        AuthenticationVector vector = challenge.plain();
        Instant expires = now.plus(challenge.guss().lifetime().orElse(settings.keyLifetime()))
                .plusNanos(999_999_999)
                .truncatedTo(ChronoUnit.SECONDS);
        return new Session(
                impi,
                Btid.of(vector.rand(), settings.name()),
                vector.rand(),
                Ks.of(vector.ck(), vector.ik()),
                challenge.mode(),
                challenge.guss().ussList(),
                now,
                expires);
    }

    /** Ks_int_NAF exists only after GBA_U, and goes only to a NAF that is aware of it (TS 33.220 5.3.3). */
    NafKeys keysFor(NafKeyRequest request, BsfSettings.KnownNaf naf) {
        Optional<NafKey> uiccKey = mode == GbaMode.U && request.gbaUAware()
                ? Optional.of(ks.ksIntNaf(rand, impi, request.nafId()))
                : Optional.empty();
        return new NafKeys(
                Optional.of(impi),
                ks.ksNaf(rand, impi, request.nafId()),
                uiccKey,
                Optional.of(expires),
                Optional.of(created),
                naf.select(ussList, request.gsids()));
    }

    Bsf.LiveSession withoutKey() {
        return new Bsf.LiveSession(impi, btid, mode, expires);
    }

    String tmpi() {
        return Tmpi.of(ks.ksNaf(rand, impi, Tmpi.nafId(btid)));
    }
}

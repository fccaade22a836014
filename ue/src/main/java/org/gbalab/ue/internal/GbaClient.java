package org.gbalab.ue.internal;

import java.util.Optional;
import org.gbalab.actors.internal.trace.ReferencePoint;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.gba.NafId;
import org.gbalab.protocol.gba.NafKey;
import org.gbalab.protocol.internal.Tmpi;
import org.gbalab.protocol.internal.xml.BootstrappingInfo;
import org.gbalab.ue.Bootstrapping;
import org.gbalab.ue.DerivedKey;
import org.gbalab.ue.Outcome;
import org.gbalab.ue.internal.card.Abort;

/** Keeps track of the current Ks, wherever it is, and derives NAF keys from it. */
final class GbaClient {
    private final MeContext me;

    /** The last run of this session. Under GBA_ME it holds Ks, which ends with the session. */
    private Optional<UbClient.Run> last = Optional.empty();

    GbaClient(MeContext me) {
        this.me = me;
    }

    Bootstrapping bootstrap() {
        GbaMode mode = me.mode();
        if (mode == GbaMode.U && !me.identity().hasGba()) {
            throw new Abort(
                    Outcome.Reason.CARD_REFUSED,
                    "ue.gba asks for GBA_U, but the card's service table does not offer it");
        }
        me.heading(
                ReferencePoint.UB,
                "Bootstrapping (" + mode + "): " + (mode == GbaMode.U ? "card" : "ME") + " and BSF agree on Ks",
                mode == GbaMode.U ? "TS 33.220 5.3.2" : "TS 33.220 4.5.2");
        UbClient.Run run = UbClient.run(me);
        last = Optional.of(run);
        if (mode == GbaMode.U) {
            me.card().storeBootstrapping(run.rand(), run.info());
        }
        if (me.settings().tmpi() && run.bsfKnowsTmpi()) {
            derive(Tmpi.nafId(run.info().btid())).map(Tmpi::of).ifPresent(me.shelf()::putTmpi);
        }
        return new Bootstrapping(
                me.identity().impi(), run.info().btid(), mode, run.info().expires(), run.resynchronisations());
    }

    /** The current Ks's B-TID and lifetime, after a new run if there is no valid one (TS 33.110 4.5.2 step 1). */
    BootstrappingInfo current() {
        Optional<BootstrappingInfo> known =
                me.mode() == GbaMode.U ? me.card().storedBootstrapping() : last.map(UbClient.Run::info);
        return known.filter(info -> !me.runtime().clock().hasPassed(info.expires()))
                .orElseGet(this::renew);
    }

    BootstrappingInfo renew() {
        bootstrap();
        return last.orElseThrow().info();
    }

    /** Derives from the Ks that {@code info} describes or, if the card has lost that, from a new one. */
    DerivedKey deriveNafKey(NafId nafId, BootstrappingInfo info) {
        return derive(nafId, info)
                .or(() -> derive(nafId, renew()))
                .orElseThrow(() -> new Abort(
                        Outcome.Reason.CARD_REFUSED,
                        "the card answers NAF derivation with 6985 (no Ks) straight after bootstrapping"));
    }

    /** The key that the terminal has kept for this NAF, or else a new one. */
    DerivedKey keyFor(NafId nafId) {
        return me.shelf().nafKey(nafId).orElseGet(() -> keep(deriveNafKey(nafId, current())));
    }

    /** A key from a new run, for a NAF that has refused the old one (TS 33.220 4.5.3). */
    DerivedKey renegotiate(NafId nafId) {
        return keep(deriveNafKey(nafId, renew()));
    }

    private DerivedKey keep(DerivedKey key) {
        me.shelf().put(key);
        return key;
    }

    private Optional<DerivedKey> derive(NafId nafId, BootstrappingInfo info) {
        me.heading(
                ReferencePoint.APDU,
                "NAF derivation: "
                        + (me.mode() == GbaMode.U
                                ? "the card derives Ks_int_NAF and Ks_ext_NAF"
                                : "the ME derives Ks_NAF")
                        + " for " + nafId.fqdn(),
                "TS 33.220 B.3");
        return derive(nafId).map(key -> new DerivedKey(nafId, info.btid(), key, info.expires()));
    }

    private Optional<NafKey> derive(NafId nafId) {
        return me.mode() == GbaMode.U
                ? me.card().deriveNafKey(nafId)
                : last.flatMap(run ->
                        run.ks().map(ks -> ks.ksNaf(run.rand(), me.identity().impi(), nafId)));
    }
}

package org.gbalab.ue.internal;

import org.gbalab.actors.internal.ActorRuntime;
import org.gbalab.actors.internal.trace.Party;
import org.gbalab.actors.internal.trace.ReferencePoint;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.gba.TerminalId;
import org.gbalab.ue.internal.card.CardIdentity;
import org.gbalab.ue.internal.card.CardSession;

/** What the ME's procedures work with while a card session lasts. */
record MeContext(
        ActorRuntime runtime,
        MeSettings settings,
        Routes routes,
        TerminalId terminalId,
        CardSession card,
        boolean simulatedCard,
        TerminalMemory.Shelf shelf) {
    CardIdentity identity() {
        return card.identity();
    }

    GbaMode mode() {
        return settings.gba().orElse(identity().hasGba() ? GbaMode.U : GbaMode.ME);
    }

    void heading(ReferencePoint point, String title, String clause) {
        runtime.trace().heading(Party.ME, point, title, clause);
    }

    String newCnonce() {
        return runtime.randomness().next(8).toHex();
    }
}

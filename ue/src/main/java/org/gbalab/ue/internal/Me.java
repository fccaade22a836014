package org.gbalab.ue.internal;

import akka.Done;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.gbalab.actors.internal.ActorHandle;
import org.gbalab.actors.internal.Futures;
import org.gbalab.net.internal.NodeContext;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.gba.ApplicationPair;
import org.gbalab.protocol.gba.NafId;
import org.gbalab.protocol.gba.TerminalId;
import org.gbalab.protocol.internal.digest.DigestTerms;
import org.gbalab.ue.Bootstrapping;
import org.gbalab.ue.DerivedKey;
import org.gbalab.ue.LocalKey;
import org.gbalab.ue.NafRequest;
import org.gbalab.ue.NafResponse;
import org.gbalab.ue.Outcome;
import org.gbalab.ue.Ue;
import org.gbalab.ue.internal.card.Abort;
import org.gbalab.ue.internal.card.CardIdentity;

/** The handle on an ME's actor. */
public final class Me implements Ue {
    /** Every wait inside a procedure has its own limit. This one is only a last resort. */
    private static final Duration TIMEOUT = Duration.ofMinutes(30);

    private final ActorHandle<MeActor.Command> actor;
    private final TerminalId terminalId;
    private final AtomicBoolean closed = new AtomicBoolean();

    public Me(NodeContext context, TerminalId terminalId, CardSlot slot, TerminalStore store) {
        this.terminalId = terminalId;
        actor = context.runtime()
                .spawnBlocking(
                        "me",
                        MeActor.create(new MobileEquipment(context, terminalId, slot, store)),
                        "gbalab-me-dispatcher",
                        TIMEOUT);
    }

    @Override
    public Outcome<Bootstrapping> bootstrap() {
        return perform(session -> session.gba().bootstrap());
    }

    @Override
    public Outcome<DerivedKey> deriveNafKey(NafId nafId) {
        return perform(
                session -> session.gba().deriveNafKey(nafId, session.gba().current()));
    }

    @Override
    public Outcome<LocalKey> establishLocalKey(ApplicationPair applications) {
        return perform(session -> new LocalKeyProcedure(session.context(), session.gba()).establish(applications));
    }

    @Override
    public Outcome<NafResponse> fetch(NafRequest request) {
        return perform(session -> new UaClient(session.context(), session.gba()).fetch(request));
    }

    /** Answers an MD5-sess challenge with the password that the ISIM holds (TS 31.103 5.2.10). */
    public Outcome<String> answerDigest(DigestTerms terms, String method, Octets body) {
        return perform(session -> {
            if (session.context().settings().on3gppAccess()) {
                throw new Abort(
                        Outcome.Reason.CARD_REFUSED,
                        "the HTTP Digest context is barred on 3GPP access; set ue.access=other");
            }
            return session.context().card().httpDigest(terms, method, body);
        });
    }

    /** Empty while there is no session. */
    public Optional<CardIdentity> currentIdentity() {
        return ask(MobileEquipment::identity);
    }

    @Override
    public TerminalId terminalId() {
        return terminalId;
    }

    @Override
    public void close() {
        if (!closed.getAndSet(true)) {
            ask(me -> {
                me.powerOff();
                return Done.done();
            });
            actor.stop();
        }
    }

    private <T> Outcome<T> perform(Function<MobileEquipment.Powered, T> procedure) {
        if (closed.get()) {
            throw new IllegalStateException("this UE has been closed");
        }
        return ask(me -> me.perform(procedure));
    }

    private <T> T ask(Function<MobileEquipment, T> work) {
        return Futures.await(actor.<T>askWithStatus(replyTo -> new MeActor.Perform<>(work, replyTo)));
    }
}

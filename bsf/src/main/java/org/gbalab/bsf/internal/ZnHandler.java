package org.gbalab.bsf.internal;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.gbalab.actors.internal.Entities;
import org.gbalab.net.internal.diameter.DiameterHandler;
import org.gbalab.protocol.internal.diameter.Answer;
import org.gbalab.protocol.internal.diameter.Avps;
import org.gbalab.protocol.internal.diameter.NafKeyRequest;
import org.gbalab.protocol.internal.diameter.NafKeys;
import org.gbalab.protocol.internal.diameter.Result;

/** Answers Bootstrapping-Info-Requests (TS 29.109 5.2, TS 33.220 4.5.3). */
record ZnHandler(BsfSettings settings, Entities<SessionActor.Command> sessions, Aliases aliases)
        implements DiameterHandler {

    /** The FQDN is checked first, so that a NAF learns nothing about B-TIDs by asking in another's name. */
    @Override
    public CompletionStage<Answer> handle(String origin, Avps avps) {
        NafKeyRequest request = NafKeyRequest.of(avps);
        BsfSettings.KnownNaf naf = settings.nafs().get(origin);
        if (naf == null || !naf.mayUse(request.nafId())) {
            return completedFuture(
                    Answer.refusal(Result.NOT_AUTHORIZED, origin + " may not use the NAF_ID " + request.nafId()));
        }
        return aliases.resolve(request.btid().text())
                .thenCompose(impi -> impi.isEmpty()
                        ? completedFuture(Optional.<NafKeys>empty())
                        : sessions.<SessionActor.Derived>ask(
                                        impi.get().text(),
                                        replyTo -> new SessionActor.DeriveKeys(request, naf, replyTo))
                                .thenApply(SessionActor.Derived::keys))
                .thenApply(keys -> keys.map(found -> Answer.success(found.toAvps()))
                        .orElse(new Answer(Result.BTID_INVALID, Avps.NONE)));
    }
}

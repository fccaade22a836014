package org.gbalab.auc.internal;

import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.gbalab.actors.internal.Entities;
import org.gbalab.net.internal.diameter.DiameterHandler;
import org.gbalab.protocol.internal.diameter.Answer;
import org.gbalab.protocol.internal.diameter.Avps;
import org.gbalab.protocol.internal.diameter.Result;
import org.gbalab.protocol.internal.diameter.VectorAnswer;
import org.gbalab.protocol.internal.diameter.VectorRequest;
import org.gbalab.protocol.internal.xml.Guss;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers Multimedia-Auth-Requests (TS 29.109 4.2). */
record ZhHandler(Entities<SubscriberActor.Command> subscribers) implements DiameterHandler {
    private static final Logger LOG = LoggerFactory.getLogger(ZhHandler.class);

    @Override
    public CompletionStage<Answer> handle(String origin, Avps avps) {
        VectorRequest request = VectorRequest.of(avps);
        return subscribers
                .<Issuance>ask(
                        request.impi().text(),
                        replyTo -> new SubscriberActor.Issue(request.resynchronisation(), replyTo))
                .thenApply(outcome -> answer(request, outcome));
    }

    private static Answer answer(VectorRequest request, Issuance outcome) {
        if (outcome instanceof Issuance.Issued issued) {
            Optional<Guss> guss = Optional.of(issued.guss())
                    .filter(current -> !current.timestamp().equals(request.gussTimestamp()));
            return Answer.success(new VectorAnswer(issued.vector(), guss).toZh(request.impi()));
        }
        if (outcome instanceof Issuance.Failed failed) {
            LOG.error("The AuC cannot issue a vector: {}", failed.why());
            return Answer.refusal(Result.UNABLE_TO_COMPLY, "the AuC cannot issue a vector; its log has the cause");
        }
        return outcome instanceof Issuance.WrongMacS
                ? Answer.refusal(Result.AUTHORIZATION_REJECTED, "the MAC-S in AUTS is wrong")
                : Answer.refusal(Result.IDENTITY_UNKNOWN, "no subscriber has this IMPI");
    }
}

package org.gbalab.bsf.internal;

import java.util.concurrent.CompletionStage;
import org.gbalab.net.internal.diameter.DiameterHandler;
import org.gbalab.protocol.internal.diameter.Answer;
import org.gbalab.protocol.internal.diameter.Avps;
import org.gbalab.protocol.internal.diameter.NafKeyRequest;
import org.gbalab.protocol.internal.diameter.Result;

/** Answers Bootstrapping-Info-Requests (TS 29.109 5.2). */
record ZnHandler(KeyIssuer issuer) implements DiameterHandler {
    @Override
    public CompletionStage<Answer> handle(String origin, Avps avps) {
        return issuer.issue(origin, NafKeyRequest.of(avps)).thenApply(ZnHandler::encode);
    }

    private static Answer encode(KeyIssuer.Outcome outcome) {
        if (outcome instanceof KeyIssuer.Issued issued) {
            return Answer.success(issued.keys().toAvps());
        }
        return outcome instanceof KeyIssuer.NotAuthorised refused
                ? Answer.refusal(Result.NOT_AUTHORIZED, refused.why())
                : new Answer(Result.BTID_INVALID, Avps.NONE);
    }
}

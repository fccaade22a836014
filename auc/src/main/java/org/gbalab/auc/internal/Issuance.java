package org.gbalab.auc.internal;

import java.util.Optional;
import org.gbalab.actors.internal.cluster.Portable;
import org.gbalab.protocol.aka.AuthenticationVector;
import org.gbalab.protocol.internal.diameter.Answer;
import org.gbalab.protocol.internal.diameter.Result;
import org.gbalab.protocol.internal.xml.Guss;

/** What the AuC makes of a request for a vector. */
sealed interface Issuance extends Portable {
    /** The GUSS is left out if the one who asked has it already. */
    record Issued(AuthenticationVector vector, Optional<Guss> guss) implements Issuance {}

    record UnknownSubscriber() implements Issuance {}

    record WrongMacS() implements Issuance {}

    /** The cause is in the log. */
    record Failed() implements Issuance {}

    /** The answer to anything but a vector. Zh and Cx each have their own code for an unknown user. */
    default Answer refusal(Result unknownUser) {
        if (this instanceof Failed) {
            return Answer.refusal(Result.UNABLE_TO_COMPLY, "the AuC cannot issue a vector; its log has the cause");
        }
        return this instanceof WrongMacS
                ? Answer.refusal(Result.AUTHORIZATION_REJECTED, "the MAC-S in AUTS is wrong")
                : Answer.refusal(unknownUser, "no subscriber has this IMPI");
    }
}

package org.gbalab.auc.internal;

import java.util.Optional;
import org.gbalab.protocol.internal.diameter.Answer;
import org.gbalab.protocol.internal.diameter.Avps;
import org.gbalab.protocol.internal.diameter.CxUser;
import org.gbalab.protocol.internal.diameter.Dictionary;
import org.gbalab.protocol.internal.diameter.Identity;
import org.gbalab.protocol.internal.diameter.Result;
import org.gbalab.protocol.internal.sip.PublicIdentity;

/**
 * The S-CSCF that serves a user, and how the requests on Cx change that (TS 29.228 6.1.2.1, 6.3.1).
 *
 * @param server its SIP name
 * @param peer its Diameter name, to which an RTR goes
 */
record Assignment(String server, Identity peer, State state) {
    /** The names, in lower case, are a stored format. */
    enum State {
        /** It has asked for a vector, and the user has yet to answer. */
        PENDING,
        REGISTERED,
        /** It keeps the profile of a user who is not registered, to serve their calls. */
        UNREGISTERED
    }

    /** An S-CSCF may have been given another SIP name for its MARs than for its SARs. */
    boolean isOfSameServer(Assignment other) {
        return PublicIdentity.same(server, other.server) || peer.host().equals(other.peer.host());
    }

    Assignment in(State newState) {
        return new Assignment(server, peer, newState);
    }

    /** What holds after a MAR from this S-CSCF, which takes the user over from any other. */
    Assignment afterMar(Optional<Assignment> current) {
        return in(current.map(Assignment::state).orElse(State.PENDING));
    }

    /** The refusal of a SAR from this S-CSCF, if the user is another's (8.1.2). */
    Optional<Answer> refusalOfSar(CxUser.Assignment type, Optional<Assignment> current) {
        return current.filter(other -> !isOfSameServer(other))
                .map(other -> type == CxUser.Assignment.NO_ASSIGNMENT
                        ? Answer.refusal(Result.UNABLE_TO_COMPLY, "the user's S-CSCF is " + other.server)
                        : new Answer(Result.ALREADY_REGISTERED, Avps.of(Dictionary.SERVER_NAME.of(other.server))));
    }

    /** What holds after a SAR from this S-CSCF. It must not have been refused. */
    Optional<Assignment> afterSar(CxUser.Assignment type, Optional<Assignment> current) {
        return switch (type) {
            case NO_ASSIGNMENT -> current;
            case REGISTRATION, RE_REGISTRATION -> Optional.of(in(State.REGISTERED));
            case UNREGISTERED_USER -> Optional.of(in(State.UNREGISTERED));
            case TIMEOUT_DEREGISTRATION_STORE_SERVER_NAME, USER_DEREGISTRATION_STORE_SERVER_NAME ->
                current.map(held -> in(State.UNREGISTERED));
            case AUTHENTICATION_FAILURE, AUTHENTICATION_TIMEOUT -> current.filter(held -> held.state != State.PENDING);
            case TIMEOUT_DEREGISTRATION,
                    USER_DEREGISTRATION,
                    ADMINISTRATIVE_DEREGISTRATION,
                    DEREGISTRATION_TOO_MUCH_DATA -> Optional.empty();
        };
    }
}

package org.gbalab.auc.internal;

import java.util.Optional;
import org.gbalab.protocol.internal.diameter.Answer;
import org.gbalab.protocol.internal.diameter.Avps;
import org.gbalab.protocol.internal.diameter.CxUser;
import org.gbalab.protocol.internal.diameter.Dictionary;
import org.gbalab.protocol.internal.diameter.Result;

/** What an I-CSCF is told when it looks for a user's S-CSCF. Neither query changes anything. */
record CxQueries(CxSettings settings) {
    /** A UAR, for a REGISTER (TS 29.228 6.1.1.1 steps 5 and 6). */
    Answer authorise(Avps request, Optional<Assignment> current) {
        int type = request.find(Dictionary.USER_AUTHORIZATION_TYPE).orElse(CxUser.REGISTRATION);
        if (type == CxUser.REGISTRATION_AND_CAPABILITIES) {
            return anyServer(Result.SUCCESS);
        }
        if (type == CxUser.DEREGISTRATION) {
            return current.map(held -> server(Result.SUCCESS, held))
                    .orElse(new Answer(Result.NOT_REGISTERED, Avps.NONE));
        }
        return current.map(held -> server(Result.SUBSEQUENT_REGISTRATION, held))
                .orElse(anyServer(Result.FIRST_REGISTRATION));
    }

    /** An LIR, for any other request (6.1.4.1 steps 2a and 3). */
    Answer locate(Avps request, Optional<Assignment> current) {
        if (request.find(Dictionary.USER_AUTHORIZATION_TYPE)
                .equals(Optional.of(CxUser.REGISTRATION_AND_CAPABILITIES))) {
            return anyServer(Result.SUCCESS);
        }
        boolean served =
                current.filter(held -> held.state() != Assignment.State.PENDING).isPresent()
                        || settings.criteria().applyWhenUnregistered()
                        || request.find(Dictionary.ORIGINATING_REQUEST).isPresent();
        return served
                ? current.map(held -> server(Result.SUCCESS, held)).orElse(anyServer(Result.UNREGISTERED_SERVICE))
                : new Answer(Result.NOT_REGISTERED, Avps.NONE);
    }

    private static Answer server(Result result, Assignment assignment) {
        return new Answer(result, Avps.of(Dictionary.SERVER_NAME.of(assignment.server())));
    }

    private Answer anyServer(Result result) {
        return new Answer(
                result,
                settings.capabilities().equals(Avps.NONE)
                        ? Avps.NONE
                        : Avps.of(Dictionary.SERVER_CAPABILITIES.of(settings.capabilities())));
    }
}

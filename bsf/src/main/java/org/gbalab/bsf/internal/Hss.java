package org.gbalab.bsf.internal;

import java.util.concurrent.CompletionStage;
import org.gbalab.actors.internal.Futures;
import org.gbalab.net.internal.diameter.DiameterClient;
import org.gbalab.protocol.internal.diameter.Answer;
import org.gbalab.protocol.internal.diameter.Command;
import org.gbalab.protocol.internal.diameter.Result;
import org.gbalab.protocol.internal.diameter.VectorAnswer;
import org.gbalab.protocol.internal.diameter.VectorRequest;

/** Asks the HSS for vectors, over Zh or Cx. */
record Hss(DiameterClient client, Protocol protocol, String bsfName) {
    enum Protocol {
        ZH(Command.ZH_MULTIMEDIA_AUTH),
        CX(Command.CX_MULTIMEDIA_AUTH);

        final Command command;

        Protocol(Command command) {
            this.command = command;
        }
    }

    /** What came of asking. */
    sealed interface Reply {}

    record Vector(VectorAnswer answer) implements Reply {}

    record Refused(String why) implements Reply {}

    record Unavailable(String why) implements Reply {}

    /** The stage never fails. */
    CompletionStage<Reply> ask(VectorRequest request) {
        return client.ask(
                        protocol.command,
                        protocol == Protocol.ZH
                                ? request.toZh()
                                : request.toCx(request.impi().temporaryImpu(), "sip:" + bsfName))
                .thenApply(answer -> interpret(request, answer))
                .exceptionally(failure -> new Unavailable(Futures.message(failure)));
    }

    /** Some HSSs use the code of Cx for an unknown user on Zh too, and some answer a bad AUTS with 5012. */
    private static Reply interpret(VectorRequest request, Answer answer) {
        Result result = answer.result();
        if (result.isSuccess()) {
            return new Vector(VectorAnswer.of(answer.avps()));
        }
        if (result.equals(Result.IDENTITY_UNKNOWN) || result.equals(Result.USER_UNKNOWN)) {
            return new Refused("the HSS does not know " + request.impi());
        }
        boolean refusal = result.experimental()
                || result.equals(Result.AUTHORIZATION_REJECTED)
                || (result.equals(Result.UNABLE_TO_COMPLY)
                        && request.resynchronisation().isPresent());
        return refusal ? new Refused("the HSS answers " + answer) : new Unavailable("it answers " + answer);
    }
}

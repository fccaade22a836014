package org.gbalab.nafkc.internal;

import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.gbalab.actors.internal.Futures;
import org.gbalab.actors.internal.LabClock;
import org.gbalab.actors.internal.Settings;
import org.gbalab.net.internal.diameter.DiameterClient;
import org.gbalab.protocol.internal.diameter.Answer;
import org.gbalab.protocol.internal.diameter.Avps;
import org.gbalab.protocol.internal.diameter.Command;
import org.gbalab.protocol.internal.diameter.DiameterException;
import org.gbalab.protocol.internal.diameter.NafKeyRequest;
import org.gbalab.protocol.internal.diameter.NafKeys;
import org.gbalab.protocol.internal.diameter.Result;

/** Gets keys from the BSF over Diameter (TS 29.109 5.2). */
record ZnKeys(Function<NafKeyRequest, CompletionStage<Answer>> zn, LabClock clock) implements KeySource {
    /** {@code peer} is the section that {@code bsf} was made from. */
    static ZnKeys over(DiameterClient bsf, Settings peer, LabClock clock) {
        // The domain of a B-TID names its BSF (TS 33.220 4.5.3).
        boolean byBtid = peer.text("realm").equals("btid");
        return new ZnKeys(
                request -> byBtid
                        ? bsf.ask(Command.ZN_BOOTSTRAPPING_INFO, request.btid().domain(), request.toAvps())
                                .thenApply(ZnKeys::unknownIfUnserved)
                        : bsf.ask(Command.ZN_BOOTSTRAPPING_INFO, request.toAvps()),
                clock);
    }

    /** A UE whose B-TID leads to no BSF has to bootstrap again. */
    private static Answer unknownIfUnserved(Answer answer) {
        return answer.result().equals(Result.REALM_NOT_SERVED) ? new Answer(Result.BTID_INVALID, Avps.NONE) : answer;
    }

    @Override
    public CompletionStage<KeyLookup> ask(NafKeyRequest request) {
        return zn.apply(request)
                .thenApply(this::interpret)
                .exceptionally(failure -> Futures.cause(failure) instanceof DiameterException
                        ? new KeyLookup.Unavailable(
                                "the BSF's answer on Zn cannot be read: " + Futures.message(failure))
                        : new KeyLookup.NoAnswer("the BSF does not answer on Zn: " + Futures.message(failure)));
    }

    private KeyLookup interpret(Answer answer) {
        Result result = answer.result();
        if (result.isSuccess()) {
            return KeyLookup.of(NafKeys.of(answer.avps()), clock);
        }
        if (result.equals(Result.BTID_INVALID)) {
            return new KeyLookup.Unknown();
        }
        return result.equals(Result.NOT_AUTHORIZED)
                ? new KeyLookup.NotAuthorised()
                : new KeyLookup.Unavailable("Zn answers " + answer);
    }
}

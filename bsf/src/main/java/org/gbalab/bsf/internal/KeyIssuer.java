package org.gbalab.bsf.internal;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.concurrent.CompletionStage;
import org.gbalab.protocol.internal.diameter.NafKeyRequest;
import org.gbalab.protocol.internal.diameter.NafKeys;

/** Decides whether a NAF gets the keys that it asks for, on Zn and on Nbsp alike (TS 33.220 4.5.3). */
record KeyIssuer(BsfSettings settings, Sessions sessions) {
    /** What the NAF is to be told. */
    sealed interface Outcome {}

    record Issued(NafKeys keys) implements Outcome {}

    record NotAuthorised(String why) implements Outcome {}

    /** It has expired, has been replaced, or never existed. */
    record UnknownBtid() implements Outcome {}

    /** {@code host} is in lower case. The FQDN is checked first, so that a NAF learns nothing about B-TIDs by asking in another's name. */
    CompletionStage<Outcome> issue(String host, NafKeyRequest request) {
        BsfSettings.KnownNaf naf = settings.nafs().get(host);
        if (naf == null || !naf.mayUse(request.nafId())) {
            return completedFuture(new NotAuthorised(host + " may not use the NAF_ID " + request.nafId()));
        }
        return sessions.find(request.btid())
                .thenApply(found -> found.<Outcome>map(session -> new Issued(session.keysFor(request, naf)))
                        .orElse(new UnknownBtid()));
    }
}

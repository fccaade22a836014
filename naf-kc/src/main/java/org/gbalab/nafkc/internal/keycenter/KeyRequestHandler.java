package org.gbalab.nafkc.internal.keycenter;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.gbalab.actors.internal.Futures;
import org.gbalab.actors.internal.LabClock;
import org.gbalab.nafkc.internal.KeyCache;
import org.gbalab.nafkc.internal.KeyLookup;
import org.gbalab.net.internal.http.HttpHandler;
import org.gbalab.net.internal.tls.TlsSession;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.gba.KsLocal;
import org.gbalab.protocol.gba.NafId;
import org.gbalab.protocol.gba.NafKey;
import org.gbalab.protocol.internal.gba.KeyPolicy;
import org.gbalab.protocol.internal.http.HttpRequest;
import org.gbalab.protocol.internal.http.HttpResponse;
import org.gbalab.protocol.internal.xml.KeyRefusal;
import org.gbalab.protocol.internal.xml.KeyRequest;
import org.gbalab.protocol.internal.xml.KeyResponse;
import org.gbalab.protocol.internal.xml.Uss;

/** The key request procedure (TS 33.110 4.5.2 steps 6 to 9, annex C). */
record KeyRequestHandler(KeyCenterSettings settings, Supplier<KeyPolicy> policy, KeyCache keys, LabClock clock)
        implements HttpHandler {

    /** Every refusal ends the TLS connection (steps 6a and 8a). */
    @Override
    public CompletionStage<HttpResponse> handle(HttpRequest request, Optional<TlsSession> tls) {
        CompletionStage<HttpResponse> response;
        try {
            response = checkEnvelope(request)
                    .<CompletionStage<HttpResponse>>map(CompletableFuture::completedFuture)
                    .orElseGet(() -> serve(
                            KeyRequest.parse(request.body()), settings.nafIdFor(request.host()), tls.orElseThrow()));
        } catch (BadInputException e) {
            response = completedFuture(HttpResponse.text(400, Futures.message(e)));
        }
        return response.thenApply(answer -> answer.status() == 200 ? answer : answer.closing());
    }

    /** The rows of table C.2.2-1 that need no look at the body. */
    private static Optional<HttpResponse> checkEnvelope(HttpRequest request) {
        if (!request.version().equals(HttpRequest.HTTP_1_1)) {
            return refuse(505, "the Key Center speaks HTTP/1.1");
        }
        if (!request.path().equals(KeyRequest.PATH)) {
            return refuse(404, "the only resource is " + KeyRequest.PATH);
        }
        if (!request.method().equals("POST")) {
            return refuse(405, "a key request is a POST").map(response -> response.with("Allow", "POST"));
        }
        Optional<String> type = request.queryParameter(KeyRequest.TYPE_PARAMETER);
        if (!type.equals(Optional.of(KeyRequest.TYPE))) {
            return refuse(
                    type.isEmpty() ? 404 : 501, "the URI needs " + KeyRequest.TYPE_PARAMETER + "=" + KeyRequest.TYPE);
        }
        return request.headers().mediaType().equalsIgnoreCase(KeyRequest.MEDIA_TYPE)
                ? Optional.empty()
                : refuse(400, "the Content-Type must be " + KeyRequest.MEDIA_TYPE);
    }

    private static Optional<HttpResponse> refuse(int status, String why) {
        return Optional.of(HttpResponse.text(status, why));
    }

    /** Step 6: policy comes first, so a blocked terminal costs the BSF nothing. */
    private CompletionStage<HttpResponse> serve(KeyRequest request, NafId nafId, TlsSession tls) {
        if (!settings.mayClaim(tls, request.terminalId())) {
            return completedFuture(KeyRefusal.WRONG_TERMINAL.toResponse());
        }
        if (!policy.get().permits(request.terminalId(), request.iccid(), request.applications())) {
            return completedFuture(KeyRefusal.BLOCKED.toResponse());
        }
        return keys.find(request.btid(), nafId).thenApply(lookup -> answer(request, nafId, lookup));
    }

    private HttpResponse answer(KeyRequest request, NafId nafId, KeyLookup lookup) {
        if (lookup instanceof KeyLookup.Found found) {
            return issue(request, nafId, found);
        }
        if (lookup instanceof KeyLookup.NoAnswer silence) {
            return HttpResponse.text(504, silence.why());
        }
        if (lookup instanceof KeyLookup.Unavailable busy) {
            return HttpResponse.text(503, busy.why())
                    .with("Retry-After", Long.toString(settings.retryAfter().toSeconds()));
        }
        return (lookup instanceof KeyLookup.Unknown ? KeyRefusal.UNKNOWN_BTID : KeyRefusal.NOT_AUTHORISED).toResponse();
    }

    /** Steps 8 and 9. */
    private HttpResponse issue(KeyRequest request, NafId nafId, KeyLookup.Found found) {
        Optional<NafKey> ksIntNaf = found.keys().uiccKey();
        if (ksIntNaf.isEmpty()) {
            return KeyRefusal.NOT_GBA_U.toResponse();
        }
        if (settings.requireUss()
                && found.keys().ussList().stream().noneMatch(uss -> uss.type() == Uss.KEY_ESTABLISHMENT)) {
            return KeyRefusal.USS_FORBIDS.toResponse();
        }
        long remaining = Duration.between(clock.instant(), found.expires()).toSeconds();
        if (remaining < 1) {
            return KeyRefusal.UNKNOWN_BTID.toResponse();
        }
        KsLocal key = KsLocal.derive(
                ksIntNaf.get(), request.btid(), request.iccid(), request.keyId(nafId), settings.counterLimit());
        String lifetime = Long.toString(
                Math.min(remaining, Math.max(1, settings.keyLifetime().toSeconds())));
        return HttpResponse.of(
                        200,
                        KeyResponse.MEDIA_TYPE,
                        new KeyResponse(request.btid(), key, lifetime, settings.counterLimit()).encode())
                .with("Cache-Control", "no-store");
    }
}

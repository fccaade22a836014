package org.gbalab.nafkc.internal.naf;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.gbalab.nafkc.internal.KeyLookup;
import org.gbalab.nafkc.internal.xcap.XcapServer;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.digest.UaRealm;
import org.gbalab.protocol.internal.http.BarringPassword;
import org.gbalab.protocol.internal.http.Headers;
import org.gbalab.protocol.internal.http.HttpRequest;
import org.gbalab.protocol.internal.http.HttpResponse;
import org.gbalab.protocol.internal.http.RequestTarget;
import org.gbalab.trace.internal.Deviation;
import org.gbalab.trace.internal.Deviations;
import org.gbalab.trace.internal.Evidence;
import org.gbalab.trace.internal.Party;
import org.gbalab.trace.internal.ReferencePoint;

/** The checks that follow either kind of authentication, and then the service (TS 24.109 7.2). */
record Gate(NafSettings settings, Service service, Deviations deviations, boolean derivesIdentity) {
    static final String INTENDED_IDENTITY = "X-3GPP-Intended-Identity";

    private static final Deviation RAW_SELECTOR = new Deviation(
            Deviation.Kind.TARGET_NOT_ESCAPED,
            "the request target has a bracket or a quotation mark that is not percent-encoded",
            "the NAF takes that",
            "RFC 9112 3.2");

    CompletionStage<HttpResponse> admit(HttpRequest request, User authenticated, UaRealm realm) {
        User user = derivesIdentity && !settings.requireUss() ? authenticated.withAnIdentity() : authenticated;
        if (!settings.obeysKeyChoice(realm, user.keys())) {
            return completedFuture(HttpResponse.text(403, "the subscriber's USS demands the other NAF key")
                    .closing());
        }
        if (settings.requireUss() && user.publicIdentities().isEmpty()) {
            return completedFuture(HttpResponse.text(
                    403,
                    user.keys().ussList().isEmpty()
                            ? "the subscriber has no USS for this service, and naf.require-uss demands one"
                            : "the subscriber's USS has no public identity, and naf.require-uss demands one"));
        }
        if (RequestTarget.parse(request.method(), request.target()).hasRawSelectorMarks()
                && !deviations.accepts(Party.NAF, ReferencePoint.UA, RAW_SELECTOR)) {
            return completedFuture(HttpResponse.text(400, RAW_SELECTOR.refusal()));
        }
        // It should be in quotes, but some clients send it bare.
        List<String> intended = request.headers().fields().stream()
                .filter(field -> Headers.essence(field.name()).equals(Headers.essence(INTENDED_IDENTITY)))
                .map(Headers.Field::value)
                .map(value -> Headers.fromWire(value).strip().replaceAll("^\"(.*)\"$", "$1"))
                .map(value -> BarringPassword.separate(value).identity())
                .toList();
        for (String claimed : intended) {
            if (user.identity(claimed).isEmpty()) {
                return completedFuture(HttpResponse.text(
                        403,
                        "the intended identity is not one of this subscriber's: "
                                + XcapServer.notOwn(claimed, user.publicIdentities())));
            }
        }
        // The service gets the subscriber's own spelling, so that it need not compare as the NAF does.
        List<String> own = intended.stream()
                .flatMap(claimed -> user.identity(claimed).stream())
                .toList();

        return service.serve(request, user, intended.isEmpty() ? user.publicIdentities() : own);
    }

    /** The answer when Zn gave no key. {@code renegotiate} tells the UE to bootstrap again. */
    static HttpResponse refusal(KeyLookup lookup, Supplier<HttpResponse> renegotiate) {
        if (lookup instanceof KeyLookup.NoAnswer silence) {
            return HttpResponse.text(504, silence.why());
        }
        if (lookup instanceof KeyLookup.Unavailable busy) {
            return HttpResponse.text(503, busy.why()).with("Retry-After", "1");
        }
        return lookup instanceof KeyLookup.NotAuthorised
                ? HttpResponse.text(403, "the BSF does not let this NAF have the key")
                : renegotiate.get();
    }

    static Evidence unknownBtid(String offered) {
        return evidence(
                Evidence.Mistake.UNKNOWN_BTID,
                "the NAF gets no key for " + Text.quote(offered)
                        + ": that B-TID has expired, has been replaced by a later run, or never came from this BSF");
    }

    static Evidence evidence(Evidence.Mistake mistake, String sentence) {
        return new Evidence.Plain(Party.NAF, ReferencePoint.UA, Optional.empty(), mistake, sentence);
    }

    static Optional<Btid> btid(String text) {
        try {
            return Optional.of(new Btid(text));
        } catch (BadInputException e) {
            return Optional.empty();
        }
    }
}

package org.gbalab.bsf.internal;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.gbalab.actors.internal.Entities;
import org.gbalab.actors.internal.Futures;
import org.gbalab.net.internal.http.HttpHandler;
import org.gbalab.net.internal.tls.TlsSession;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.internal.digest.DigestAlgorithm;
import org.gbalab.protocol.internal.digest.DigestCredentials;
import org.gbalab.protocol.internal.digest.DigestParameters;
import org.gbalab.protocol.internal.digest.DigestTerms;
import org.gbalab.protocol.internal.digest.Qop;
import org.gbalab.protocol.internal.gba.Tmpi;
import org.gbalab.protocol.internal.http.HttpRequest;
import org.gbalab.protocol.internal.http.HttpResponse;
import org.gbalab.protocol.internal.xml.BootstrappingInfo;
import org.gbalab.trace.internal.Deviation;
import org.gbalab.trace.internal.Deviations;
import org.gbalab.trace.internal.Party;
import org.gbalab.trace.internal.ReferencePoint;

/** HTTP Digest AKA (TS 24.109 4). State is found by user name and nonce, never by connection. */
record UbHandler(
        BsfSettings settings, Entities<SessionActor.Command> subscribers, Sessions sessions, Deviations deviations)
        implements HttpHandler {

    /** Some clients split this header on semicolons, and others on blanks. */
    private static final String SERVER = "gbalab; " + Tmpi.PRODUCT_TOKEN;

    @Override
    public CompletionStage<HttpResponse> handle(HttpRequest request, Optional<TlsSession> tls) {
        return completedFuture(request)
                .thenCompose(this::serve)
                .exceptionallyCompose(UbHandler::malformed)
                .thenApply(response -> response.with("Server", SERVER));
    }

    private static CompletionStage<HttpResponse> malformed(Throwable failure) {
        return Futures.cause(failure) instanceof BadInputException
                ? completedFuture(HttpResponse.text(400, Futures.message(failure)))
                : failedFuture(failure);
    }

    private CompletionStage<HttpResponse> serve(HttpRequest request) {
        if (!request.method().equals("GET")) {
            return completedFuture(HttpResponse.text(405, "Ub takes GET alone").with("Allow", "GET"));
        }
        DigestParameters header = DigestParameters.find(request.headers().all("Authorization")).stream()
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        "a request on Ub needs a Digest Authorization header with the IMPI as its username"));
        String username = header.require("username");
        CompletionStage<Optional<Impi>> subscriber =
                Tmpi.isTmpi(username) ? sessions.ownerOf(username) : completedFuture(Optional.of(new Impi(username)));
        // Not 403, on which some clients give up instead of falling back to their IMPI.
        return subscriber.thenCompose(impi -> impi.map(
                        known -> ask(known, request, header).thenApply(UbHandler::encode))
                .orElseGet(() -> completedFuture(HttpResponse.text(404, "this TMPI is unknown; use the IMPI"))));
    }

    private CompletionStage<UbOutcome> ask(Impi impi, HttpRequest request, DigestParameters header) {
        String claimed = HttpRequest.withoutPort(header.get("realm").orElse(""));
        // A client that only drops "bsf." from its realm expects that back; one that sends its IMPI's domain does not.
        boolean shortened =
                request.host().equalsIgnoreCase("bsf." + claimed) && !claimed.equalsIgnoreCase(impi.domain());
        String realm = settings.realmFor(
                impi,
                shortened
                        ? List.of(claimed)
                        : List.of(request.host(), claimed.equalsIgnoreCase(impi.domain()) ? "" : claimed));
        String nonce = header.get("nonce").orElse("");
        if (nonce.isEmpty()) {
            return subscribers.ask(impi.text(), replyTo -> new SessionActor.Identify(realm, replyTo));
        }
        if (header.get("response").orElse("").isEmpty()) {
            return subscribers.ask(impi.text(), replyTo -> new SessionActor.Abandon(nonce, realm, replyTo));
        }
        DigestCredentials credentials = credentials(request, header);
        return subscribers.ask(
                impi.text(),
                replyTo -> new SessionActor.Respond(
                        credentials, request.headers().hasProduct("User-Agent", Tmpi.PRODUCT_TOKEN), realm, replyTo));
    }

    private DigestCredentials credentials(HttpRequest request, DigestParameters header) {
        DigestCredentials credentials = DigestCredentials.of(header);
        DigestTerms terms = credentials.terms();
        // A header without algorithm means MD5.
        if (terms.qop() != Qop.AUTH_INT
                || (terms.algorithm() != DigestAlgorithm.AKA_V1_MD5 && terms.algorithm() != DigestAlgorithm.MD5)) {
            throw new BadInputException("the challenge asks for algorithm=AKAv1-MD5 and qop=auth-int");
        }
        if (!terms.isFor(request)) {
            throw terms.notFor(request);
        }
        if (!request.body().isEmpty()) {
            throw new BadInputException("a request on Ub must have no body");
        }
        if (terms.algorithm() == DigestAlgorithm.MD5) {
            deviations.requireAccepted(
                    Party.BSF,
                    ReferencePoint.UB,
                    new Deviation(
                            Deviation.Kind.ALGORITHM_NOT_AKA,
                            "the client's answer does not name the algorithm AKAv1-MD5",
                            "the arithmetic is the same, so the BSF checks it",
                            "RFC 3310 3.1"));
        }
        return credentials;
    }

    private static HttpResponse encode(UbOutcome outcome) {
        if (outcome instanceof UbOutcome.Challenged challenged) {
            return HttpResponse.empty(401)
                    .with("WWW-Authenticate", challenged.challenge().toHeader());
        }
        if (outcome instanceof UbOutcome.Bootstrapped done) {
            return HttpResponse.of(200, BootstrappingInfo.MEDIA_TYPE, done.body())
                    .with("Authentication-Info", done.authenticationInfo());
        }
        if (outcome instanceof UbOutcome.Refused refused) {
            return HttpResponse.text(403, refused.why());
        }
        return HttpResponse.text(503, ((UbOutcome.Unavailable) outcome).why()).with("Retry-After", "1");
    }
}

package org.gbalab.net.internal.http;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.net.SocketAddress;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.gbalab.actors.internal.Futures;
import org.gbalab.actors.internal.Quota;
import org.gbalab.net.internal.Sockets;
import org.gbalab.net.internal.tls.TlsSession;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.internal.http.HttpRequest;
import org.gbalab.protocol.internal.http.HttpResponse;
import org.gbalab.trace.internal.Faults;
import org.gbalab.trace.internal.Link;
import org.gbalab.trace.internal.Trace;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What one listener does with a request: it is served, refused or dropped, and each of the three is traced.
 *
 * @param router chooses the service for a request, where several share the listener
 * @param bodies the room for all bodies, in bytes
 * @param patience how long a client may be silent, and how long a body may take
 */
record Reception(
        HttpService service,
        Function<HttpRequest, HttpService> router,
        Trace trace,
        Quota requests,
        Quota bodies,
        Duration patience) {
    private static final Logger LOG = LoggerFactory.getLogger(Reception.class);

    /** The other end of a connection. */
    record Client(SocketAddress address, Optional<TlsSession> tls) {}

    Reception(HttpService service, Sockets sockets, Duration patience) {
        this(
                service,
                request -> service,
                sockets.trace(),
                new Quota(sockets.limits().requests()),
                new Quota(HttpRules.MAX_BUFFERED_BYTES),
                patience);
    }

    Reception routedBy(Function<HttpRequest, HttpService> newRouter) {
        return new Reception(service, newRouter, trace, requests, bodies, patience);
    }

    /** The stage never fails. */
    CompletionStage<HttpResponse> serve(HttpRequest request, Client client) {
        HttpService chosen = router.apply(request);
        Optional<Link> traced = traced(chosen, client);
        traced.ifPresent(link -> HttpTrace.request(trace, link, request));
        return requests.admit(() -> chosen.link()
                        .flatMap(trace.faults()::statusOn)
                        .<CompletionStage<HttpResponse>>map(
                                status -> completedFuture(HttpResponse.text(status, Faults.Refusal.WHY)))
                        .orElseGet(() -> chosen.handler().handle(request, client.tls())))
                .exceptionally(this::failure)
                .thenApply(response -> {
                    traced.ifPresent(link -> HttpTrace.response(trace, link, request, response));
                    return response;
                });
    }

    /**
     * Traces a refusal, and returns it as it is to be sent. It ends the connection, since the rest of the request is not read.
     *
     * @param head empty if there was no readable request line
     */
    HttpResponse refuse(Optional<HttpRequest> head, HttpResponse refusal, Client client) {
        // The Key Center has only 400 for a request that is too large or too slow (TS 33.110 table C.2.2-1).
        boolean unlisted = service.isKeyCenter() && refusal.status() > 405 && refusal.status() < 500;
        HttpResponse answer = (unlisted ? new HttpResponse(400, refusal.headers(), refusal.body()) : refusal).closing();
        LOG.debug("A request from {} to {} is refused: {}", client.address(), service.purpose(), answer);
        traced(head.map(router).orElse(service), client)
                .ifPresent(link -> HttpTrace.refusal(trace, link, head, answer));
        return answer;
    }

    /** Traces the end of a connection on which no answer is possible. */
    void drop(SocketAddress client, String why) {
        LOG.debug("A connection from {} to {} is dropped: {}", client, service.purpose(), why);
        service.link().ifPresent(link -> HttpTrace.dropped(trace, link, client, why));
    }

    HttpResponse tooBusy() {
        return HttpResponse.text(503, service.purpose() + " is too busy").with("Retry-After", "1");
    }

    String tooManyConnections() {
        return service.purpose() + " has as many connections as limits.connections allows";
    }

    private Optional<Link> traced(HttpService chosen, Client client) {
        return chosen.link()
                .filter(link -> trace.isOnFor(client.address()))
                .map(link -> link.from(client.address(), client.tls().isPresent()));
    }

    private HttpResponse failure(Throwable failure) {
        Throwable cause = Futures.cause(failure);
        if (cause instanceof BadInputException) {
            return HttpResponse.text(400, Futures.message(cause));
        }
        if (cause instanceof TimeoutException) {
            return tooBusy();
        }
        LOG.error("A request to {} failed", service.purpose(), cause);
        return HttpResponse.text(500, service.purpose() + " failed; its log has the cause");
    }
}

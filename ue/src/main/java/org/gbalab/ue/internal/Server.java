package org.gbalab.ue.internal;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.gbalab.actors.internal.Futures;
import org.gbalab.net.internal.Sockets;
import org.gbalab.net.internal.http.HttpConnection;
import org.gbalab.net.internal.tls.TlsFailure;
import org.gbalab.net.internal.tls.TlsSession;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.internal.http.HttpRequest;
import org.gbalab.protocol.internal.http.HttpResponse;
import org.gbalab.trace.internal.Evidence;
import org.gbalab.trace.internal.Party;
import org.gbalab.ue.Outcome;
import org.gbalab.ue.internal.card.Abort;

/** One HTTP server, as the ME waits for it. */
@SuppressWarnings("FutureReturnValueIgnored") // A response's failure is read from its own stage.
final class Server implements AutoCloseable {
    private final Party server;
    private final Members members;
    private final Sockets sockets;

    /** The one in use comes first. */
    private final List<Line> lines = new ArrayList<>();

    /** Each of the {@code routes} leads to a member that can answer any request. */
    Server(
            Party server,
            List<HttpConnection.Route> routes,
            Members members,
            Optional<IdleConnections> idle,
            Sockets sockets) {
        this.server = server;
        this.members = members;
        this.sockets = sockets;
        routes.forEach(route -> lines.add(new Line(route, idle, sockets)));
    }

    /** Starts to connect, unless there is a connection. */
    CompletionStage<HttpConnection> connect() {
        return lines.get(0).connect();
    }

    Optional<TlsSession> tls() {
        return await(connect()).tls();
    }

    /**
     * A member that cannot be reached is passed over for the next. If one is slow, the next is asked as well, and the first
     * answer counts: a frozen member accepts connections, and would cost the whole timeout.
     */
    HttpResponse send(HttpRequest request) {
        Iterator<Line> untried = lines.iterator();
        Map<Line, CompletableFuture<HttpResponse>> asked = new LinkedHashMap<>();
        try {
            while (true) {
                if (untried.hasNext()) {
                    Line next = untried.next();
                    asked.put(next, next.send(request).toCompletableFuture());
                }
                Optional<HttpResponse> response = firstToEnd(asked, untried.hasNext())
                        .flatMap(line -> outcome(
                                line, requireNonNull(asked.remove(line)), untried.hasNext() || !asked.isEmpty()));
                if (response.isPresent()) {
                    return response.get();
                }
            }
        } finally {
            asked.keySet().forEach(Line::disconnect);
        }
    }

    /** Empty if it is time to ask another member. */
    private Optional<Line> firstToEnd(Map<Line, CompletableFuture<HttpResponse>> asked, boolean hasAnother) {
        CompletableFuture<Optional<Line>> first = new CompletableFuture<>();
        asked.forEach(
                (line, response) -> response.whenComplete((answer, failure) -> first.complete(Optional.of(line))));
        return Futures.await(
                hasAnother
                        ? first.completeOnTimeout(
                                Optional.empty(), members.patience().toMillis(), MILLISECONDS)
                        : first);
    }

    /** Empty if this member is out of reach, and another may yet answer. */
    private Optional<HttpResponse> outcome(Line line, CompletableFuture<HttpResponse> ended, boolean hasAnother) {
        try {
            HttpResponse response = await(ended);
            if (response.headers().lists("Connection", "close")) {
                line.disconnect();
            }
            int place = lines.indexOf(line);
            lines.subList(0, place).forEach(passed -> members.avoid(passed.route.address()));
            Collections.rotate(lines, -place);
            return Optional.of(response);
        } catch (Abort e) {
            line.disconnect();
            if (!hasAnother || e.reason() != Outcome.Reason.NETWORK_UNAVAILABLE) {
                throw e;
            }
            return Optional.empty();
        }
    }

    /** A failure that the server reports in its status line. */
    Abort refusal(HttpResponse response) {
        return new Abort(
                response.status() >= 500 ? Outcome.Reason.NETWORK_UNAVAILABLE : Outcome.Reason.NETWORK_REFUSED,
                "the " + server + " answers " + response);
    }

    private Abort noAnswer(Outcome.Reason reason, String message) {
        return new Abort(reason, message, server);
    }

    private <T> T await(CompletionStage<T> stage) {
        try {
            return Futures.await(stage);
        } catch (TlsFailure e) {
            sockets.trace()
                    .failed(new Evidence.TlsFailed(
                            Party.ME, lines.get(0).route.link().orElseThrow().point(), e.alert(), Futures.message(e)));
            throw noAnswer(
                    Outcome.Reason.NETWORK_REFUSED,
                    "there is no secure connection to the " + server + ": " + e.getMessage());
        } catch (LabException e) {
            throw noAnswer(
                    Outcome.Reason.NETWORK_UNAVAILABLE, "the " + server + " cannot be reached: " + e.getMessage());
        } catch (BadInputException e) {
            throw new Abort(
                    Outcome.Reason.BAD_ANSWER, "the answer of the " + server + " cannot be used: " + e.getMessage());
        }
    }

    @Override
    public void close() {
        lines.forEach(Line::release);
    }
}

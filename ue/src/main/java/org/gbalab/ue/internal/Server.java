package org.gbalab.ue.internal;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.gbalab.actors.internal.Futures;
import org.gbalab.actors.internal.trace.Evidence;
import org.gbalab.actors.internal.trace.Party;
import org.gbalab.net.internal.Sockets;
import org.gbalab.net.internal.http.HttpConnection;
import org.gbalab.net.internal.tls.TlsFailure;
import org.gbalab.net.internal.tls.TlsSession;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.internal.http.HttpRequest;
import org.gbalab.protocol.internal.http.HttpResponse;
import org.gbalab.ue.Outcome;
import org.gbalab.ue.internal.card.Abort;

/** One HTTP server, as the ME waits for it. A connection is opened when one is needed, and kept while it lasts. */
final class Server implements AutoCloseable {
    private final Party server;
    private final List<HttpConnection.Route> routes;
    private final Members members;
    private int choice;
    private final Sockets sockets;
    private Optional<CompletionStage<HttpConnection>> connection = Optional.empty();

    /** Each of the {@code routes} leads to a member that can answer any request. */
    Server(Party server, List<HttpConnection.Route> routes, Members members, Sockets sockets) {
        this.server = server;
        this.routes = routes;
        this.members = members;
        this.sockets = sockets;
    }

    /** Starts to connect, unless there is a connection. */
    CompletionStage<HttpConnection> connect() {
        connection = connection.or(() -> Optional.of(HttpConnection.open(route(), sockets)));
        return connection.get();
    }

    Optional<TlsSession> tls() {
        return open().tls();
    }

    private HttpConnection.Route route() {
        return routes.get(choice % routes.size());
    }

    /** A member that cannot be reached, or is silent, is passed over for the next. */
    HttpResponse send(HttpRequest request) {
        for (int untried = routes.size() - 1; ; untried--) {
            try {
                return sendOnce(request);
            } catch (Abort e) {
                if (untried == 0 || e.reason() != Outcome.Reason.NETWORK_UNAVAILABLE) {
                    throw e;
                }
                close();
                members.avoid(route().address());
                choice++;
            }
        }
    }

    private HttpResponse sendOnce(HttpRequest request) {
        HttpResponse response = await(open().send(request));
        if (response.headers().lists("Connection", "close")) {
            close();
        }
        return response;
    }

    private HttpConnection open() {
        if (await(connect()).isUsedUp()) {
            close();
        }
        return await(connect());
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
                            Party.ME, route().link().orElseThrow().point(), e.alert(), Futures.message(e)));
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
        connection.ifPresent(stage -> stage.thenAccept(HttpConnection::close));
        connection = Optional.empty();
    }
}

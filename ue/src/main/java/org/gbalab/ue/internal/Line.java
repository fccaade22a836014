package org.gbalab.ue.internal;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.gbalab.net.internal.Sockets;
import org.gbalab.net.internal.http.HttpConnection;
import org.gbalab.protocol.internal.http.HttpRequest;
import org.gbalab.protocol.internal.http.HttpResponse;

/** The way to one address of a server. A connection is opened when one is needed, and kept while it lasts. Nothing here blocks. */
final class Line {
    final HttpConnection.Route route;
    private final Optional<IdleConnections> idle;
    private final Sockets sockets;
    private boolean inherited;
    private Optional<CompletionStage<HttpConnection>> connection = Optional.empty();

    Line(HttpConnection.Route route, Optional<IdleConnections> idle, Sockets sockets) {
        this.route = route;
        this.idle = idle;
        this.sockets = sockets;
    }

    /** Starts to connect, unless there is a connection that the server has not ended. */
    synchronized CompletionStage<HttpConnection> connect() {
        if (connection
                .map(CompletionStage::toCompletableFuture)
                .filter(opening -> opening.isDone()
                        && !opening.isCompletedExceptionally()
                        && opening.join().isUsedUp())
                .isPresent()) {
            disconnect();
        }
        if (connection.isEmpty()) {
            Optional<HttpConnection> kept = idle.flatMap(connections -> connections.take(route.address()));
            inherited = kept.isPresent();
            connection = Optional.of(kept.<CompletionStage<HttpConnection>>map(CompletableFuture::completedFuture)
                    .orElseGet(() -> HttpConnection.open(route, sockets)));
        }
        return connection.get();
    }

    CompletionStage<HttpResponse> send(HttpRequest request) {
        CompletionStage<HttpConnection> opening = connect();
        boolean mayBeStale = inherited;
        inherited = false;
        // The server may have ended an idle connection just as it was taken.
        return opening.thenCompose(used -> used.send(request)
                .exceptionallyCompose(failure -> mayBeStale && used.wasEndedByServer()
                        ? reopen(opening, failure).thenCompose(fresh -> fresh.send(request))
                        : failedFuture(failure)));
    }

    /** Not if it was the ME that ended the connection. */
    private synchronized CompletionStage<HttpConnection> reopen(
            CompletionStage<HttpConnection> ended, Throwable failure) {
        if (!connection.equals(Optional.of(ended))) {
            return failedFuture(failure);
        }
        connection = Optional.of(HttpConnection.open(route, sockets));
        return connection.get();
    }

    /** Leaves the connection to a later procedure, where connections are kept. */
    synchronized void release() {
        if (idle.isPresent() && connection.isPresent()) {
            connection.get().thenAccept(open -> idle.get().keep(route.address(), open));
            connection = Optional.empty();
        }
        disconnect();
    }

    synchronized void disconnect() {
        Optional<CompletionStage<HttpConnection>> ending = connection;
        connection = Optional.empty();
        ending.ifPresent(stage -> stage.thenAccept(HttpConnection::close));
    }
}

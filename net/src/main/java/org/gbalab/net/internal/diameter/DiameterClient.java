package org.gbalab.net.internal.diameter;

import static java.util.concurrent.CompletableFuture.failedFuture;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.gbalab.actors.internal.Futures;
import org.gbalab.net.internal.Sockets;
import org.gbalab.net.internal.UnreachableException;
import org.gbalab.protocol.internal.diameter.Answer;
import org.gbalab.protocol.internal.diameter.Avps;
import org.gbalab.protocol.internal.diameter.DiameterException;
import org.gbalab.protocol.internal.diameter.DiameterMessage;
import org.gbalab.protocol.internal.diameter.Dictionary;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a connection to one peer. It reconnects by itself, and at once when there is a request to send. */
@SuppressWarnings("FutureReturnValueIgnored") // The stages that are dropped handle their own failures.
public final class DiameterClient implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(DiameterClient.class);
    private static final Duration RECONNECT_DELAY = Duration.ofSeconds(2);

    private final PeerSettings settings;
    private final Destination destination;
    private final Sockets sockets;
    private final String sessionPrefix;

    private CompletableFuture<ClientPeer> connection = failedFuture(new UnreachableException("not connected yet"));
    private String lastProblem = "";
    private boolean closed;

    public DiameterClient(PeerSettings settings, Destination destination, Sockets sockets) {
        this.settings = settings;
        this.destination = destination;
        this.sockets = sockets;
        sessionPrefix = settings.identity().host() + ";" + Instant.now().getEpochSecond() + ";";
    }

    /** Starts to keep the connection. The stage completes when the first attempt has ended, well or badly. */
    public CompletionStage<Boolean> start() {
        CompletionStage<Boolean> first = connection().handle((peer, failure) -> failure == null);
        sockets.schedule(RECONNECT_DELAY, this::keepConnected);
        return first;
    }

    /** Fails with an {@link UnreachableException}, or with a {@link DiameterException} if the answer is malformed. */
    public CompletionStage<Answer> ask(Avps request) {
        return ask(destination.realm(), request);
    }

    /** The same, to another realm than the destination's. */
    public CompletionStage<Answer> ask(String realm, Avps request) {
        int id = Peer.nextId();
        Avps routed = Avps.of(Dictionary.DESTINATION_REALM.of(realm))
                .plusIfPresent(Dictionary.DESTINATION_HOST, destination.host())
                .plus(request.list());
        DiameterMessage message = DiameterMessage.request(
                settings.command(), id, settings.identity(), sessionPrefix + Integer.toUnsignedString(id), routed);
        return connection()
                .thenCompose(
                        peer -> sockets.trace().faults().exchange(settings.link(), message, new DiameterLine(peer)))
                .thenApply(Answer::of);
    }

    private synchronized void keepConnected() {
        if (!closed) {
            start();
        }
    }

    private synchronized CompletableFuture<ClientPeer> connection() {
        if (!closed
                && connection.isDone()
                && (connection.isCompletedExceptionally() || !connection.join().isOpen())) {
            connection = connect();
        }
        return connection;
    }

    private CompletableFuture<ClientPeer> connect() {
        CompletableFuture<ClientPeer> opened = new CompletableFuture<>();
        return sockets.connect(destination.address(), settings.timeout(), pipeline -> {
                    destination
                            .tls()
                            .ifPresent(tls -> pipeline.addLast(tls.newHandler(sockets.workers(), settings.timeout())
                                    .tracedAs(Optional.of(settings.link()), sockets.trace())));
                    new ClientPeer(settings, sockets.trace(), pipeline.channel(), opened).install();
                })
                .thenCompose(channel -> opened)
                .whenComplete((peer, failure) -> report(failure == null ? "" : Futures.message(failure)))
                .toCompletableFuture();
    }

    /** Logs changes only, since a peer may be away for hours. */
    private synchronized void report(String problem) {
        if (!problem.equals(lastProblem) && !closed) {
            LOG.info(
                    "The {}'s {} link is {}",
                    settings.link().client(),
                    settings.link().point(),
                    problem.isEmpty() ? "up" : "down, and will be retried: " + problem);
        }
        lastProblem = problem;
    }

    /** Gives the peer a second to answer its DPR. */
    @Override
    public void close() {
        CompletableFuture<ClientPeer> last;
        synchronized (this) {
            closed = true;
            last = connection;
        }
        CompletableFuture<Boolean> ended = new CompletableFuture<>();
        last.thenAccept(peer -> peer.disconnect().addListener(done -> ended.complete(true)))
                .exceptionally(failure -> {
                    ended.complete(true);
                    return null;
                });
        ended.completeOnTimeout(false, 1, SECONDS).join();
    }
}

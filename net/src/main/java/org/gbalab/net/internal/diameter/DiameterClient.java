package org.gbalab.net.internal.diameter;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.gbalab.actors.internal.Futures;
import org.gbalab.net.internal.Sockets;
import org.gbalab.net.internal.UnreachableException;
import org.gbalab.protocol.internal.diameter.Answer;
import org.gbalab.protocol.internal.diameter.Avps;
import org.gbalab.protocol.internal.diameter.Command;
import org.gbalab.protocol.internal.diameter.DiameterException;
import org.gbalab.protocol.internal.diameter.DiameterMessage;
import org.gbalab.protocol.internal.diameter.Dictionary;
import org.gbalab.protocol.internal.diameter.Result;

/** Asks any of its peers. It reconnects by itself, and at once when there is a request and no connection. */
@SuppressWarnings("FutureReturnValueIgnored") // The stages that are dropped handle their own failures.
public final class DiameterClient implements AutoCloseable {
    private static final Duration RECONNECT_DELAY = Duration.ofSeconds(2);

    private final PeerSettings settings;
    private final Destination destination;
    private final Sockets sockets;
    private final Connections connections;

    public DiameterClient(PeerSettings settings, Destination destination, Sockets sockets) {
        this.settings = settings;
        this.destination = destination;
        this.sockets = sockets;
        connections = new Connections(settings, destination, sockets);
    }

    /** Answers the requests of this kind that a server sends back over the connection. */
    public void serve(Command command, DiameterHandler handler) {
        connections.handlers.put(command, handler);
    }

    /** Starts to keep the connections. The stage completes when one is open, or all first attempts have failed. */
    public CompletionStage<Boolean> start() {
        if (!connections.isClosed()) {
            sockets.schedule(RECONNECT_DELAY, this::start);
        }
        return connections.dial().handle((peer, failure) -> failure == null);
    }

    /** Fails with an {@link UnreachableException}, or with a {@link DiameterException} if the answer is malformed. */
    public CompletionStage<Answer> ask(Command command, Avps request) {
        return ask(command, destination.realm(), request);
    }

    /** The same, to another realm than the destination's. */
    public CompletionStage<Answer> ask(Command command, String realm, Avps request) {
        int id = Peer.nextId();
        Avps routed = Avps.of(Dictionary.DESTINATION_REALM.of(realm))
                .plusIfPresent(Dictionary.DESTINATION_HOST, destination.host())
                .plus(request.list());
        DiameterMessage message = DiameterMessage.request(
                command, id, settings.identity(), Peer.sessionId(settings.identity(), id), routed);
        return connections
                .next(null)
                .map(peer -> sendOrFailOver(peer, message))
                .orElseGet(() -> connections.dial().thenCompose(peer -> sendOrFailOver(peer, message)));
    }

    /** A request that one peer does not answer, or is too busy for, goes to one other (RFC 6733 5.5.4, 7.1.3). */
    private CompletionStage<Answer> sendOrFailOver(ClientPeer peer, DiameterMessage request) {
        CompletionStage<Answer> first = send(peer, request);
        return first.handle((answer, failure) -> failure == null
                        ? answer.result().equals(Result.TOO_BUSY)
                        : Futures.cause(failure) instanceof UnreachableException)
                .thenCompose(failed -> failed
                        ? connections
                                .next(peer)
                                .map(other -> {
                                    peer.checkIfSuspect();
                                    return send(other, request.retransmitted());
                                })
                                .orElse(first)
                        : first);
    }

    private CompletionStage<Answer> send(ClientPeer peer, DiameterMessage request) {
        return sockets.trace()
                .faults()
                .exchange(settings.link(), request, new DiameterLine(peer))
                .thenApply(Answer::of);
    }

    /** Why the lab's own nodes turned the latest attempts to connect away. One that is merely not running is no refusal. */
    public List<String> refusals() {
        return destination.ofThisLab() ? connections.refusals() : List.of();
    }

    @Override
    public void close() {
        connections.close();
    }
}

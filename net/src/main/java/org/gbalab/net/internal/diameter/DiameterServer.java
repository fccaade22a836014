package org.gbalab.net.internal.diameter;

import static java.util.concurrent.CompletableFuture.failedFuture;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.channel.group.ChannelGroupFuture;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.gbalab.actors.internal.Quota;
import org.gbalab.net.internal.Backpressure;
import org.gbalab.net.internal.DropNotes;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.Listener;
import org.gbalab.net.internal.Sockets;
import org.gbalab.net.internal.UnreachableException;
import org.gbalab.net.internal.tls.ServerTls;
import org.gbalab.protocol.internal.diameter.Answer;
import org.gbalab.protocol.internal.diameter.Avps;
import org.gbalab.protocol.internal.diameter.Command;
import org.gbalab.protocol.internal.diameter.DiameterMessage;
import org.gbalab.protocol.internal.diameter.Dictionary;
import org.gbalab.protocol.internal.diameter.Identity;

/** Listens for the peers of one node. */
public final class DiameterServer implements Listener, ConnectedPeers {
    private final PeerSettings settings;
    private final Admission admission;
    private final Sockets.Bound listener;

    public DiameterServer(
            HostPort address,
            PeerSettings settings,
            Admission admission,
            Optional<ServerTls> tls,
            DiameterService service,
            Sockets sockets) {
        this.settings = settings;
        this.admission = admission;
        Quota requests = new Quota(sockets.limits().requests());
        DropNotes drops = new DropNotes(
                sockets.trace(), settings.link().server(), settings.link().point());
        listener = sockets.listen(
                "the " + settings.link().server() + " (" + settings.link().point() + ")", address, drops, pipeline -> {
                    tls.ifPresent(secured -> pipeline.addLast(secured.newHandler(sockets.workers(), settings.timeout())
                            .tracedAs(Optional.of(settings.link()), sockets.trace())));
                    pipeline.addLast(new Backpressure());
                    new ServerPeer(settings, admission, service, requests, sockets.trace(), drops, pipeline.channel())
                            .install();
                });
    }

    @Override
    public HostPort address() {
        return listener.address();
    }

    @Override
    public boolean isConnected(String host) {
        return connectionTo(host).filter(peer -> peer.host().equals(host)).isPresent();
    }

    @Override
    public boolean hasRelay() {
        return peers().anyMatch(peer -> peer.isOpen() && admission.relays().contains(peer.host()));
    }

    @Override
    public CompletionStage<Answer> ask(Identity peer, Command command, Avps request) {
        int id = Peer.nextId();
        Identity self = settings.identity();
        Avps routed = Avps.of(
                        Dictionary.DESTINATION_HOST.of(peer.host()),
                        Dictionary.DESTINATION_REALM.of(peer.realm().isEmpty() ? self.realm() : peer.realm()))
                .plus(request.list());
        return connectionTo(peer.host())
                .map(connection -> connection.request(
                        DiameterMessage.request(command, id, self, Peer.sessionId(self, id), routed)))
                .orElseGet(() -> failedFuture(new UnreachableException(peer.host() + " is not connected")))
                .thenApply(Answer::of);
    }

    /** Its own, or else a relay's. */
    private Optional<ServerPeer> connectionTo(String host) {
        List<ServerPeer> open = peers().filter(Peer::isOpen).toList();
        return open.stream()
                .filter(peer -> peer.host().equals(host))
                .findFirst()
                .or(() -> open.stream()
                        .filter(peer -> admission.relays().contains(peer.host()))
                        .findFirst());
    }

    private Stream<ServerPeer> peers() {
        return listener.connections().stream()
                .map(connection -> connection.pipeline().get(ServerPeer.class))
                .filter(Objects::nonNull);
    }

    /** Gives the peers a second to answer its DPR. */
    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // It waits for all of them at once.
    public void close() {
        listener.socket().close().awaitUninterruptibly();
        ChannelGroupFuture allClosed = listener.connections().newCloseFuture();
        peers().forEach(Peer::disconnect);
        allClosed.awaitUninterruptibly(1, SECONDS);
        listener.close();
    }
}

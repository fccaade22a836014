package org.gbalab.net.internal.diameter;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.gbalab.actors.internal.Futures;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.Sockets;
import org.gbalab.net.internal.UnreachableException;
import org.gbalab.net.internal.tls.TlsFailure;
import org.gbalab.protocol.internal.diameter.Command;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A client's connections, one to each of its peers. */
@SuppressWarnings("FutureReturnValueIgnored") // The stages that are dropped handle their own failures.
final class Connections {
    private static final Logger LOG = LoggerFactory.getLogger(Connections.class);

    /** Requests while no peer is there must not become a storm of connections. */
    private static final long MILLIS_BETWEEN_ROUNDS = 100;

    /** For the requests that come from the peers. */
    final Map<Command, DiameterHandler> handlers = new ConcurrentHashMap<>();

    private final PeerSettings settings;
    private final Destination destination;
    private final Sockets sockets;
    private final AtomicInteger turn = new AtomicInteger();
    private final List<ClientPeer> peers = new CopyOnWriteArrayList<>();
    private final Map<HostPort, CompletableFuture<ClientPeer>> attempts = new HashMap<>();
    private final Map<HostPort, String> problems = new HashMap<>();
    private final Set<HostPort> refusing = new LinkedHashSet<>();
    private CompletableFuture<ClientPeer> round = failedFuture(new UnreachableException("not connected yet"));
    private CompletableFuture<Boolean> pause = completedFuture(true);
    private boolean closed;

    Connections(PeerSettings settings, Destination destination, Sockets sockets) {
        this.settings = settings;
        this.destination = destination;
        this.sockets = sockets;
    }

    /** The open peers take turns. One that has let a request time out is used only if there is no other. */
    Optional<ClientPeer> next(@Nullable ClientPeer except) {
        ClientPeer[] all = peers.toArray(new ClientPeer[0]);
        int start = turn.incrementAndGet();
        ClientPeer lastResort = null;
        for (int i = 0; i < all.length; i++) {
            ClientPeer peer = all[Math.floorMod(start + i, all.length)];
            if (peer != except && peer.isOpen()) {
                if (!peer.isSuspect()) {
                    return Optional.of(peer);
                }
                lastResort = peer;
            }
        }
        return Optional.ofNullable(lastResort);
    }

    /** Connects to each peer that has no connection. The stage gives the first that is open, or fails when all have. */
    synchronized CompletionStage<ClientPeer> dial() {
        if (!closed && round.isDone()) {
            round = pause.thenApplyAsync(over -> destination.addresses().get(), sockets.workers())
                    .thenCompose(this::dial);
            pause = pause.thenCompose(over ->
                    new CompletableFuture<Boolean>().completeOnTimeout(true, MILLIS_BETWEEN_ROUNDS, MILLISECONDS));
        }
        return round;
    }

    private synchronized CompletionStage<ClientPeer> dial(List<HostPort> addresses) {
        if (closed) {
            throw new UnreachableException("the node is stopping");
        }
        attempts.values()
                .removeIf(attempt -> attempt.isDone()
                        && (attempt.isCompletedExceptionally()
                                || !attempt.join().isOpen()));
        problems.keySet().retainAll(addresses);
        refusing.retainAll(addresses);
        CompletableFuture<ClientPeer> first = new CompletableFuture<>();
        CompletableFuture.allOf(addresses.stream()
                        .map(address ->
                                attempts.computeIfAbsent(address, this::connect).thenAccept(first::complete))
                        .toArray(CompletableFuture<?>[]::new))
                .whenComplete((done, failure) -> Optional.ofNullable(failure).ifPresent(first::completeExceptionally));
        return first;
    }

    private CompletableFuture<ClientPeer> connect(HostPort address) {
        CompletableFuture<ClientPeer> opened = new CompletableFuture<>();
        return sockets.connect(address, settings.timeout(), pipeline -> {
                    destination
                            .tls()
                            .ifPresent(tls -> pipeline.addLast(tls.newHandler(sockets.workers(), settings.timeout())
                                    .tracedAs(Optional.of(settings.link()), sockets.trace())));
                    new ClientPeer(settings, handlers, sockets.trace(), pipeline.channel(), opened).install();
                })
                .thenCompose(channel -> opened)
                .whenComplete((peer, failure) -> {
                    if (failure == null) {
                        peers.add(peer);
                        peer.channel.closeFuture().addListener(ended -> peers.remove(peer));
                    }
                    report(address, failure == null ? "" : Futures.message(failure), isRefusal(failure));
                })
                .toCompletableFuture();
    }

    private static boolean isRefusal(@Nullable Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .anyMatch(cause -> cause instanceof CapabilitiesRefused
                        || (cause instanceof TlsFailure tls && !tls.alert().isEmpty()));
    }

    synchronized List<String> refusals() {
        return refusing.stream()
                .map(address -> "the " + settings.link().client() + " cannot use the "
                        + settings.link().server() + " at " + address + ": " + problems.get(address))
                .toList();
    }

    /** Logs changes only, since a peer may be away for hours. */
    private synchronized void report(HostPort address, String problem, boolean refused) {
        if (refused) {
            refusing.add(address);
        } else {
            refusing.remove(address);
        }
        if (!problem.equals(requireNonNullElse(problems.put(address, problem), "")) && !closed) {
            LOG.info(
                    "The {}'s {} link to {} is {}",
                    settings.link().client(),
                    settings.link().point(),
                    address,
                    problem.isEmpty() ? "up" : "down, and will be retried: " + problem);
        }
    }

    synchronized boolean isClosed() {
        return closed;
    }

    /** Gives the peers a second to answer their DPR. */
    void close() {
        List<CompletableFuture<ClientPeer>> last;
        synchronized (this) {
            closed = true;
            last = List.copyOf(attempts.values());
        }
        CompletableFuture.allOf(last.stream()
                        .map(attempt -> attempt.thenCompose(Connections::disconnect))
                        .toArray(CompletableFuture<?>[]::new))
                .handle((done, failure) -> true)
                .completeOnTimeout(false, 1, SECONDS)
                .join();
    }

    private static CompletionStage<Boolean> disconnect(ClientPeer peer) {
        CompletableFuture<Boolean> ended = new CompletableFuture<>();
        peer.disconnect().addListener(done -> ended.complete(true));
        return ended;
    }
}

package org.gbalab.net.internal.diameter;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.gbalab.actors.internal.Futures;
import org.gbalab.net.internal.DropNotes;
import org.gbalab.net.internal.UnreachableException;
import org.gbalab.net.internal.tls.TlsHandler;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.diameter.Answer;
import org.gbalab.protocol.internal.diameter.Avps;
import org.gbalab.protocol.internal.diameter.Command;
import org.gbalab.protocol.internal.diameter.DiameterMessage;
import org.gbalab.protocol.internal.diameter.Identity;
import org.gbalab.protocol.internal.diameter.Result;
import org.gbalab.trace.internal.Link;
import org.gbalab.trace.internal.Trace;

/** The end that opened the connection. */
@SuppressWarnings("FutureReturnValueIgnored") // Closing a channel cannot usefully fail.
final class ClientPeer extends Peer {
    private final CompletableFuture<ClientPeer> opened;
    private final Map<Command, DiameterHandler> handlers;
    private final AtomicBoolean checking = new AtomicBoolean();

    /** Completes {@code opened} when the server has accepted us, or fails it. */
    ClientPeer(
            PeerSettings settings,
            Map<Command, DiameterHandler> handlers,
            Trace trace,
            Channel channel,
            CompletableFuture<ClientPeer> opened) {
        super(
                settings,
                trace,
                new DropNotes(trace, settings.link().client(), settings.link().point()),
                channel);
        this.opened = opened;
        this.handlers = handlers;
    }

    @Override
    boolean isClient() {
        return true;
    }

    @Override
    Link link(Octets raw) {
        return settings.link();
    }

    @Override
    List<Integer> applications() {
        return List.of(settings.application());
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
        request(Command.CAPABILITIES_EXCHANGE, capabilities())
                .thenAccept(this::onCapabilities)
                .exceptionally(failure -> {
                    opened.completeExceptionally(new UnreachableException(Futures.message(failure), failure));
                    channel.close();
                    return null;
                });
    }

    private void onCapabilities(DiameterMessage message) {
        Answer answer = Answer.of(message);
        if (!answer.result().isSuccess()) {
            throw new CapabilitiesRefused("the peer refuses us: " + answer);
        }
        String host = Identity.of(answer.avps()).host();
        if (TlsHandler.sessionOf(channel)
                .filter(tls -> !tls.isCertifiedAs(host))
                .isPresent()) {
            throw new CapabilitiesRefused("the peer's certificate is not for its Origin-Host " + Text.quote(host));
        }
        if (!sharesApplication(answer.avps())) {
            throw new CapabilitiesRefused("the peer does not offer "
                    + settings.link().point() + " (application " + settings.application() + ")");
        }
        markOpen();
        opened.complete(this);
    }

    /**
     * A member that waits for a lost one lets requests time out too, and is then passed over until it says something. A DWR
     * makes it do so.
     */
    void checkIfSuspect() {
        if (isSuspect() && isOpen() && !checking.getAndSet(true)) {
            request(Command.DEVICE_WATCHDOG, Avps.NONE).whenComplete((answer, failure) -> checking.set(false));
        }
    }

    @Override
    void onRequest(DiameterMessage request) {
        Optional<DiameterHandler> handler = request.command().map(handlers::get).filter(found -> isOpen());
        if (handler.isEmpty()) {
            answer(request, Answer.refusal(Result.COMMAND_UNSUPPORTED, "this peer is only a client"));
            return;
        }
        request.avps().requireUnderstood();
        handler.get()
                .handle(Identity.of(request.avps()).host(), request.avps())
                .exceptionally(this::refusal)
                .thenAccept(answer -> answer(request, answer));
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        super.channelInactive(context);
        opened.completeExceptionally(new UnreachableException("the peer closed the connection"));
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
        opened.completeExceptionally(new UnreachableException(Futures.message(failure), failure));
        super.exceptionCaught(context, failure);
    }
}

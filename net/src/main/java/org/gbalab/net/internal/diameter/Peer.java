package org.gbalab.net.internal.diameter;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.flush.FlushConsolidationHandler;
import io.netty.handler.timeout.IdleStateEvent;
import io.netty.handler.timeout.IdleStateHandler;
import java.net.InetSocketAddress;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.gbalab.actors.internal.Futures;
import org.gbalab.net.internal.DropNotes;
import org.gbalab.net.internal.OwedAnswers;
import org.gbalab.net.internal.Unframed;
import org.gbalab.net.internal.UnreachableException;
import org.gbalab.net.internal.tls.TlsHandler;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.diameter.Answer;
import org.gbalab.protocol.internal.diameter.Avps;
import org.gbalab.protocol.internal.diameter.Command;
import org.gbalab.protocol.internal.diameter.DiameterException;
import org.gbalab.protocol.internal.diameter.DiameterMessage;
import org.gbalab.protocol.internal.diameter.Dictionary;
import org.gbalab.protocol.internal.diameter.Identity;
import org.gbalab.protocol.internal.diameter.Result;
import org.gbalab.trace.internal.Link;
import org.gbalab.trace.internal.Trace;
import org.gbalab.trace.internal.TraceEvent;
import org.gbalab.trace.internal.dissect.DiameterDissector;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One connection, from either end: capabilities, watchdog, disconnection, and matching answers to requests. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel, which fails what is pending.
abstract class Peer extends SimpleChannelInboundHandler<Object> {
    private static final Logger LOG = LoggerFactory.getLogger(Peer.class);
    private static final int RELAY_APPLICATION = 0xFFFFFFFF;
    private static final int REBOOTING = 0;

    /** Serves as Hop-by-Hop and End-to-End id. The time is in its top 12 bits, so that it differs after a restart (RFC 6733 3). */
    @SuppressWarnings("TimeInStaticInitializer")
    private static final AtomicInteger IDS =
            new AtomicInteger(((int) Instant.now().getEpochSecond() << 20) | new SecureRandom().nextInt(1 << 20));

    @SuppressWarnings("TimeInStaticInitializer")
    private static final long STARTED = Instant.now().getEpochSecond();

    final PeerSettings settings;
    final Channel channel;
    final DropNotes drops;
    final OwedAnswers owed;

    private final Trace trace;
    private final Map<Integer, CompletableFuture<DiameterMessage>> pending = new ConcurrentHashMap<>();
    private volatile boolean open;
    private volatile boolean suspect;

    Peer(PeerSettings settings, Trace trace, DropNotes drops, Channel channel) {
        this.settings = settings;
        this.trace = trace;
        this.drops = drops;
        this.channel = channel;
        owed = new OwedAnswers(channel);
    }

    /** Handles a request that is neither DWR nor DPR. */
    abstract void onRequest(DiameterMessage request);

    /** What the trace calls the connection while it carries this message. */
    abstract Link link(Octets raw);

    /** Those that this end offers. */
    abstract List<Integer> applications();

    /** Whether this end opened the connection. */
    abstract boolean isClient();

    final void install() {
        channel.pipeline()
                // Messages that are ready together share one system call.
                .addLast(
                        new FlushConsolidationHandler(256, /* consolidateWhenNoReadInProgress= */ true),
                        new Framer(),
                        new IdleStateHandler(settings.watchdog().toMillis(), 0, 0, MILLISECONDS));
        if (!isClient()) {
            channel.pipeline().addLast(owed);
        }
        channel.pipeline().addLast(this);
    }

    static int nextId() {
        return IDS.incrementAndGet();
    }

    /** RFC 6733 8.8. */
    static String sessionId(Identity origin, int id) {
        return origin.host() + ";" + STARTED + ";" + Integer.toUnsignedString(id);
    }

    /** Whether capabilities have been exchanged, and neither end has left. */
    final boolean isOpen() {
        return open && channel.isActive();
    }

    /** Whether the peer has been silent since a request timed out. */
    final boolean isSuspect() {
        return suspect;
    }

    final void markOpen() {
        open = true;
    }

    /** What CER and CEA say of us (RFC 6733 5.3, TS 29.229 5.6). */
    final Avps capabilities() {
        Octets address = Octets.copyOf(
                ((InetSocketAddress) channel.localAddress()).getAddress().getAddress());
        return Avps.of(
                        Dictionary.HOST_IP_ADDRESS.of(address),
                        Dictionary.VENDOR_ID.of(0),
                        Dictionary.PRODUCT_NAME.of("gbalab"),
                        Dictionary.SUPPORTED_VENDOR_ID.of(Dictionary.THREE_GPP))
                .plus(applications().stream().map(Command::applicationId).toList());
    }

    final boolean sharesApplication(Avps capabilities) {
        return offeredIn(capabilities).anyMatch(id -> applications().contains(id) || id == RELAY_APPLICATION);
    }

    static Stream<Integer> offeredIn(Avps capabilities) {
        return Stream.concat(
                        Stream.of(capabilities), capabilities.all(Dictionary.VENDOR_SPECIFIC_APPLICATION_ID).stream())
                .flatMap(avps -> avps.all(Dictionary.AUTH_APPLICATION_ID).stream());
    }

    final CompletionStage<DiameterMessage> request(Command command, Avps avps) {
        return request(DiameterMessage.request(command, nextId(), settings.identity(), avps));
    }

    /** Fails with an {@link UnreachableException} if no answer comes. */
    final CompletionStage<DiameterMessage> request(DiameterMessage request) {
        CompletableFuture<DiameterMessage> answer = new CompletableFuture<>();
        pending.put(request.hopByHop(), answer);
        long millis = settings.timeout().toMillis();
        Future<?> timer = channel.eventLoop()
                .schedule(
                        () -> {
                            suspect = true;
                            answer.completeExceptionally(new UnreachableException(
                                    "no answer to the " + request + " within " + millis + " ms"));
                        },
                        millis,
                        MILLISECONDS);
        send(request).addListener(written -> {
            if (!written.isSuccess()) {
                answer.completeExceptionally(
                        new UnreachableException("the " + request + " could not be sent", written.cause()));
            }
        });
        return answer.whenComplete((message, failure) -> {
            timer.cancel(false);
            pending.remove(request.hopByHop());
        });
    }

    final ChannelFuture answer(DiameterMessage request, Answer answer) {
        return send(request.answer(settings.identity(), answer)).addListener(written -> {
            if (!written.isSuccess()) {
                drops.notSent(channel.remoteAddress(), Futures.message(written.cause()));
            }
        });
    }

    /** The answer to a request whose handler has failed. */
    final Answer refusal(Throwable failure) {
        Throwable cause = Futures.cause(failure);
        if (cause instanceof DiameterException known) {
            return known.answer();
        }
        if (cause instanceof TimeoutException) {
            return Answer.refusal(Result.TOO_BUSY, "the node has too much to do");
        }
        LOG.error("A request on {} failed", settings.link().point(), cause);
        return Answer.refusal(Result.UNABLE_TO_COMPLY, "the node failed; its log has the cause");
    }

    /** Earlier requests still get their answers. */
    final void answerAndClose(DiameterMessage request, Answer answer) {
        open = false;
        answer(request, answer);
        owed.closeWhenSettled();
    }

    final void end(String why) {
        open = false;
        drops.closed(channel.remoteAddress(), why);
        owed.closeWhenSettled();
    }

    /** Says goodbye (RFC 6733 5.4). The future completes when the connection has ended. */
    final ChannelFuture disconnect() {
        if (isOpen()) {
            open = false;
            request(Command.DISCONNECT_PEER, Avps.of(Dictionary.DISCONNECT_CAUSE.of(REBOOTING)))
                    .whenComplete((answer, failure) -> channel.close());
        } else {
            channel.close();
        }
        return channel.closeFuture();
    }

    @Override
    protected final void channelRead0(ChannelHandlerContext context, Object frame) {
        if (frame instanceof Unframed broken) {
            onUnframed(broken);
        } else {
            onMessage((Octets) frame);
        }
    }

    private void onUnframed(Unframed broken) {
        if (isClient()) {
            throw new BadInputException(broken.why());
        }
        open = false;
        drops.closed(channel.remoteAddress(), broken.why());
        DiameterMessage.refuseUnframed(broken.start(), settings.identity(), broken.why())
                .ifPresent(this::send);
        owed.closeGentlyWhenSettled();
    }

    private void onMessage(Octets raw) {
        DiameterMessage message = DiameterMessage.parseHeader(raw);
        suspect = false;
        trace(!isClient(), raw);
        if (message.isRequest() && owed.isClosing()) {
            drops.dropped("a request (" + message + ")", channel.remoteAddress(), "the connection is being closed");
            return;
        }
        try {
            message.requireSoundFlags();
            dispatch(DiameterMessage.parse(raw));
        } catch (DiameterException e) {
            message = DiameterMessage.parseIntact(raw);
            if (!message.isRequest()) {
                answerTo(message).ifPresent(answer -> answer.completeExceptionally(e));
            } else if (open) {
                answer(message, e.answer());
            } else {
                drops.closed(
                        channel.remoteAddress(),
                        "its " + message + " is refused with " + e.answer().result());
                answerAndClose(message, e.answer());
            }
        }
    }

    private void dispatch(DiameterMessage message) {
        if (!message.isRequest()) {
            answerTo(message).ifPresent(answer -> answer.complete(message));
        } else if (open && message.is(Command.DEVICE_WATCHDOG)) {
            answer(message, Answer.success(Avps.NONE));
        } else if (message.is(Command.DISCONNECT_PEER)) {
            answerAndClose(message, Answer.success(Avps.NONE));
        } else {
            onRequest(message);
        }
    }

    /** Empty for an answer that nobody waits for, which is dropped (RFC 6733 6.2.1). */
    private Optional<CompletableFuture<DiameterMessage>> answerTo(DiameterMessage answer) {
        Optional<CompletableFuture<DiameterMessage>> awaited = Optional.ofNullable(pending.get(answer.hopByHop()));
        if (awaited.isEmpty()) {
            drops.dropped(
                    "an answer (" + answer + ")",
                    channel.remoteAddress(),
                    "no request with its Hop-by-Hop id is waiting");
        }
        return awaited;
    }

    private ChannelFuture send(DiameterMessage message) {
        Octets raw = message.encode();
        trace(isClient(), raw);
        return channel.writeAndFlush(Unpooled.wrappedBuffer(raw.toArray()));
    }

    private void trace(boolean fromClient, Octets raw) {
        if (isClient() ? trace.isOn() : trace.isOnFor(channel.remoteAddress())) {
            trace.message(
                    fromClient ? TraceEvent.Kind.REQUEST : TraceEvent.Kind.RESPONSE,
                    link(raw)
                            .from(
                                    isClient() ? channel.localAddress() : channel.remoteAddress(),
                                    TlsHandler.sessionOf(channel).isPresent()),
                    () -> raw,
                    () -> DiameterDissector.describe(raw));
        }
    }

    /** The watchdog of RFC 3539 3.4.1. */
    @Override
    public final void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof IdleStateEvent && open) {
            request(Command.DEVICE_WATCHDOG, Avps.NONE).exceptionally(failure -> {
                channel.pipeline().fireExceptionCaught(Futures.cause(failure));
                return null;
            });
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        pending.values()
                .forEach(answer ->
                        answer.completeExceptionally(new UnreachableException("the peer closed the connection")));
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
        Throwable cause =
                failure instanceof DecoderException ? requireNonNullElse(failure.getCause(), failure) : failure;
        drops.closed(channel.remoteAddress(), Futures.message(cause));
        pending.values()
                .forEach(answer ->
                        answer.completeExceptionally(new UnreachableException(Futures.message(cause), cause)));
        channel.close();
    }
}

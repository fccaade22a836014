package org.gbalab.net.internal.sip;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.channel.Channel;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.timeout.ReadTimeoutHandler;
import java.time.Duration;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeoutException;
import org.gbalab.actors.internal.Futures;
import org.gbalab.actors.internal.Quota;
import org.gbalab.net.internal.Backpressure;
import org.gbalab.net.internal.DropNotes;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.Listener;
import org.gbalab.net.internal.OwedAnswers;
import org.gbalab.net.internal.Resources;
import org.gbalab.net.internal.Sockets;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.internal.sip.SipRequest;
import org.gbalab.protocol.internal.sip.SipResponse;
import org.gbalab.trace.internal.Faults;
import org.gbalab.trace.internal.Link;
import org.gbalab.trace.internal.Trace;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves SIP on one port, over UDP and TCP. */
public final class SipListener implements Listener {
    private static final Logger LOG = LoggerFactory.getLogger(SipListener.class);
    private static final String PURPOSE = "the registrar (Gm)";
    private static final Duration IDLE_TIMEOUT = Duration.ofMinutes(5);
    private static final int TRIES_FOR_A_FREE_PORT = 10;

    private final SipHandler handler;
    private final Quota requests;
    private final SipReceiver.Shared shared;
    private final Resources resources = new Resources();
    private final HostPort address;

    public SipListener(HostPort wanted, Link link, SipHandler handler, Sockets sockets) {
        this.handler = handler;
        Trace trace = sockets.trace();
        shared = new SipReceiver.Shared(
                link,
                this::serve,
                new Transactions(System::nanoTime),
                trace,
                new DropNotes(trace, link.server(), link.point()));
        requests = new Quota(sockets.limits().requests());
        address = bind(wanted, sockets, wanted.port() == 0 ? TRIES_FOR_A_FREE_PORT : 1);
    }

    /** A port that is free for TCP need not be so for UDP. */
    private HostPort bind(HostPort wanted, Sockets sockets, int tries) {
        HostPort bound = resources
                .add(sockets.listen(PURPOSE, wanted, shared.drops(), this::serveStream))
                .address();
        try {
            resources.add(sockets.listenUdp(PURPOSE, bound, this::serveDatagrams));
            return bound;
        } catch (LabException e) {
            resources.close();
            if (tries == 1) {
                throw e;
            }
            return bind(wanted, sockets, tries - 1);
        }
    }

    private void serveStream(ChannelPipeline pipeline) {
        OwedAnswers owed = new OwedAnswers(pipeline.channel());
        pipeline.addLast(
                new Backpressure(),
                new SipFramer(),
                new ReadTimeoutHandler(IDLE_TIMEOUT.toSeconds(), SECONDS),
                owed,
                new SipReceiver(SipTransport.TCP, pipeline.channel(), owed, shared));
    }

    private void serveDatagrams(ChannelPipeline pipeline) {
        Channel socket = pipeline.channel();
        pipeline.addLast(new SipReceiver(SipTransport.UDP, socket, new OwedAnswers(socket), shared));
    }

    @Override
    public HostPort address() {
        return address;
    }

    @Override
    public void close() {
        resources.close();
    }

    /** The stage never fails. */
    private CompletionStage<SipResponse> serve(SipRequest request) {
        return requests.admit(() -> {
                    request.requireSound();
                    return shared.trace()
                            .faults()
                            .statusOn(shared.link())
                            .<CompletionStage<SipResponse>>map(
                                    status -> completedFuture(request.refuse(status, Faults.Refusal.WHY)))
                            .orElseGet(() -> handler.handle(request));
                })
                .exceptionally(failure -> refusal(request, Futures.cause(failure)));
    }

    private static SipResponse refusal(SipRequest request, Throwable cause) {
        if (cause instanceof BadInputException) {
            return request.refuse(400, Futures.message(cause));
        }
        if (cause instanceof TimeoutException) {
            return request.refuse(503, "the registrar is too busy").plus("Retry-After", "1");
        }
        LOG.error("A request to {} failed", PURPOSE, cause);
        return request.refuse(500, "the registrar failed; its log has the cause");
    }
}

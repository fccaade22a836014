package org.gbalab.net.internal.diameter;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import org.gbalab.actors.internal.Quota;
import org.gbalab.net.internal.DropNotes;
import org.gbalab.net.internal.tls.TlsHandler;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.diameter.Answer;
import org.gbalab.protocol.internal.diameter.Avps;
import org.gbalab.protocol.internal.diameter.Command;
import org.gbalab.protocol.internal.diameter.DiameterException;
import org.gbalab.protocol.internal.diameter.DiameterMessage;
import org.gbalab.protocol.internal.diameter.Dictionary;
import org.gbalab.protocol.internal.diameter.Identity;
import org.gbalab.protocol.internal.diameter.Result;
import org.gbalab.trace.internal.Faults;
import org.gbalab.trace.internal.Link;
import org.gbalab.trace.internal.Trace;

/** The end that accepted the connection. */
@SuppressWarnings("FutureReturnValueIgnored") // Closing a channel cannot usefully fail.
final class ServerPeer extends Peer {

    private final Admission admission;
    private final DiameterService service;
    private final Quota requests;
    private final Faults faults;
    private volatile String peerHost = "";

    /** The one application that the peer shares with us, under which its CER and watchdogs are traced. Otherwise 0. */
    private volatile int onlyApplication;

    ServerPeer(
            PeerSettings settings,
            Admission admission,
            DiameterService service,
            Quota requests,
            Trace trace,
            DropNotes drops,
            Channel channel) {
        super(settings, trace, drops, channel);
        this.admission = admission;
        this.service = service;
        this.requests = requests;
        faults = trace.faults();
    }

    @Override
    public void handlerAdded(ChannelHandlerContext context) {
        Future<?> deadline = context.executor()
                .schedule(
                        () -> {
                            if (peerHost.isEmpty() && !owed.isClosing()) {
                                drops.closed(channel.remoteAddress(), "no CER came within diameter.watchdog");
                                channel.close();
                            }
                        },
                        settings.watchdog().toMillis(),
                        MILLISECONDS);
        channel.closeFuture().addListener(closed -> deadline.cancel(false));
    }

    /** Its Origin-Host in lower case. Empty until it is admitted. */
    String host() {
        return peerHost;
    }

    /** Before the peer is admitted, only its CER says who it is. */
    @Override
    Link link(Octets raw) {
        String host = peerHost;
        if (host.isEmpty()) {
            DiameterMessage first = DiameterMessage.parseIntact(raw);
            host = first.avps().find(Dictionary.ORIGIN_HOST).map(Text::lower).orElse("");
            onlyApplication = first.isRequest() ? onlyApplicationIn(first.avps()) : onlyApplication;
        }
        int application = DiameterMessage.parseHeader(raw).application();
        return service.link().apply(host, application == 0 ? onlyApplication : application);
    }

    private int onlyApplicationIn(Avps capabilities) {
        try {
            List<Integer> shared = offeredIn(capabilities)
                    .filter(applications()::contains)
                    .distinct()
                    .toList();
            return shared.size() == 1 ? shared.get(0) : 0;
        } catch (DiameterException e) {
            // The answer to the CER says what is wrong with it.
            return 0;
        }
    }

    @Override
    List<Integer> applications() {
        return service.applications();
    }

    @Override
    boolean isClient() {
        return false;
    }

    @Override
    void onRequest(DiameterMessage request) {
        if (request.is(Command.CAPABILITIES_EXCHANGE)) {
            onCapabilities(request);
        } else if (isOpen()) {
            owed.owe();
            requests.admit(() -> serve(request))
                    .exceptionally(this::refusal)
                    .thenAccept(answer -> owed.settle(answer(request, answer)));
        } else if (peerHost.isEmpty()) {
            // Nothing may come before the CER (RFC 6733 5.6.1).
            end("a request (" + request + ") came before the CER");
        } else {
            drops.dropped("a request (" + request + ")", channel.remoteAddress(), "the connection is being closed");
        }
    }

    private void onCapabilities(DiameterMessage request) {
        String host = Identity.of(request.avps()).host();
        if (!admission.admitsPeer(host)) {
            refusePeer(request, Result.UNKNOWN_PEER, Text.quote(host) + " is not among the admitted peers");
        } else if (TlsHandler.sessionOf(channel)
                .filter(tls -> !tls.isCertifiedAs(host))
                .isPresent()) {
            refusePeer(request, Result.UNKNOWN_PEER, "the certificate is not for " + Text.quote(host));
        } else if (!sharesApplication(request.avps())) {
            refusePeer(request, Result.NO_COMMON_APPLICATION, "this port serves the applications " + applications());
        } else if (wantsInbandTlsAlone(request.avps())) {
            refusePeer(request, Result.NO_COMMON_SECURITY, "TLS cannot start after the CER; see diameter.tls");
        } else {
            onlyApplication = onlyApplicationIn(request.avps());
            peerHost = host;
            markOpen();
            answer(request, Answer.success(capabilities()));
        }
    }

    /** RFC 6733 5.3, 6.10. */
    private boolean wantsInbandTlsAlone(Avps capabilities) {
        List<Integer> offered = capabilities.all(Dictionary.INBAND_SECURITY_ID);
        return !offered.isEmpty()
                && !offered.contains(0)
                && TlsHandler.sessionOf(channel).isEmpty();
    }

    private void refusePeer(DiameterMessage request, Result result, String why) {
        drops.closed(channel.remoteAddress(), why);
        answerAndClose(request, new Answer(result, capabilities().plus(Dictionary.ERROR_MESSAGE.of(why))));
    }

    private CompletionStage<Answer> serve(DiameterMessage request) {
        Optional<DiameterHandler> handler = request.command().map(service.handlers()::get);
        if (handler.isEmpty()) {
            boolean ours = request.application() == 0 || applications().contains(request.application());
            return refuse(
                    ours ? Result.COMMAND_UNSUPPORTED : Result.APPLICATION_UNSUPPORTED,
                    "this port does not serve command " + request.code() + " of application " + request.application());
        }
        Avps avps = request.avps();
        avps.requireUnderstood();
        avps.require(Dictionary.SESSION_ID);
        String origin = Identity.of(avps).host();
        if (!admission.realms().contains(Text.lower(avps.require(Dictionary.DESTINATION_REALM)))) {
            return refuse(Result.REALM_NOT_SERVED, "the realms served here are " + new TreeSet<>(admission.realms()));
        }
        String self = settings.identity().host();
        // Nothing is relayed from here (RFC 6733 6.1.4).
        if (!avps.find(Dictionary.DESTINATION_HOST).orElse(self).equalsIgnoreCase(self)) {
            return refuse(Result.UNABLE_TO_DELIVER, "the Destination-Host is not this node, which is " + self);
        }
        if (!admission.admitsRequest(peerHost, origin)) {
            return refuse(admission.refusal(), Text.quote(origin) + " is not admitted on this connection");
        }
        return faults.resultOn(service.link().apply(origin, request.application()))
                .map(code -> refuse(Result.inApplication(code, request.application()), Faults.Refusal.WHY))
                .orElseGet(() -> handler.get().handle(origin, avps));
    }

    private static CompletionStage<Answer> refuse(Result result, String why) {
        return completedFuture(Answer.refusal(result, why));
    }
}

package org.gbalab.net.internal.http;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.io.ByteArrayOutputStream;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLContext;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpURI;
import org.eclipse.jetty.http.HttpVersion;
import org.eclipse.jetty.http.MetaData;
import org.eclipse.jetty.http2.ErrorCode;
import org.eclipse.jetty.http2.api.Session;
import org.eclipse.jetty.http2.api.Stream;
import org.eclipse.jetty.http2.client.HTTP2Client;
import org.eclipse.jetty.http2.frames.DataFrame;
import org.eclipse.jetty.http2.frames.GoAwayFrame;
import org.eclipse.jetty.http2.frames.HeadersFrame;
import org.eclipse.jetty.http2.frames.ResetFrame;
import org.eclipse.jetty.util.BufferUtil;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.component.LifeCycle;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.eclipse.jetty.util.thread.ScheduledExecutorScheduler;
import org.gbalab.actors.internal.Futures;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.Sockets;
import org.gbalab.net.internal.UnreachableException;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.http.Headers;
import org.gbalab.protocol.internal.http.HttpRequest;
import org.gbalab.protocol.internal.http.HttpResponse;
import org.gbalab.trace.internal.Link;
import org.gbalab.trace.internal.Trace;

/** Sends requests over HTTP/2 in mutual TLS. It keeps one connection to each server, and opens another when that ends. */
@SuppressWarnings("FutureReturnValueIgnored") // The stages that are dropped hand their failures to the answer.
public final class Http2Client implements AutoCloseable {
    private final Link link;
    private final Duration timeout;
    private final Sockets sockets;
    private final HTTP2Client client = new HTTP2Client();
    private final SslContextFactory.Client tls = new SslContextFactory.Client() {
        /** Jetty would warn that the server's name goes unchecked, but the TLS context checks it. */
        @Override
        protected void checkEndPointIdentificationAlgorithm() {}
    };
    private final Map<HostPort, CompletableFuture<Session>> sessions = new ConcurrentHashMap<>();

    /** {@code context} must check the server's name, since that need not be the host that is connected to. */
    public Http2Client(SSLContext context, Link link, Duration timeout, Sockets sockets) {
        this.link = link;
        this.timeout = timeout;
        this.sockets = sockets;
        tls.setSslContext(context);
        tls.setEndpointIdentificationAlgorithm(null);
        QueuedThreadPool threads = new QueuedThreadPool(8, 2);
        threads.setName("http2-client");
        threads.setDaemon(true);
        client.setExecutor(threads);
        client.setScheduler(new ScheduledExecutorScheduler("http2-timer", true));
        client.setSelectors(1);
        client.setConnectTimeout(timeout.toMillis());
        // Before the server's own limit, so that no request meets a connection that is just being closed.
        client.setIdleTimeout(HttpRules.IDLE_TIMEOUT.dividedBy(2).toMillis());
        client.addBean(tls);
        LifeCycle.start(client);
    }

    /** Fails with an {@link UnreachableException}. */
    public CompletionStage<HttpResponse> send(HostPort server, HttpRequest request) {
        return sockets.trace()
                .faults()
                .exchange(link, request, new HttpLine(sent -> transmit(server, sent), link, timeout));
    }

    private CompletionStage<HttpResponse> transmit(HostPort server, HttpRequest request) {
        CompletableFuture<Session> session =
                sessions.compute(server, (address, held) -> held == null || hasEnded(held) ? connect(address) : held);
        return session.thenCompose(open -> exchange(open, request))
                .orTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS)
                .exceptionallyCompose(failure -> {
                    sessions.remove(server, session);
                    session.thenAccept(Session::shutdown);
                    String why = Futures.cause(failure) instanceof TimeoutException
                            ? "no answer within " + timeout.toMillis() + " ms"
                            : Futures.message(failure);
                    return failedFuture(new UnreachableException(why + " at " + server, failure));
                });
    }

    private static boolean hasEnded(CompletableFuture<Session> session) {
        return session.isCompletedExceptionally()
                || (session.isDone() && session.join().isClosed());
    }

    private CompletableFuture<Session> connect(HostPort server) {
        return sockets.resolve(server, timeout)
                .thenCompose(address -> client.connect(tls, address, new OwnClient(sockets.trace())))
                .toCompletableFuture();
    }

    private CompletionStage<HttpResponse> exchange(Session session, HttpRequest request) {
        Link connection = link.from(session.getLocalSocketAddress(), /* insideTls= */ true);
        HttpTrace.request(sockets.trace(), connection, request);
        HttpFields.Mutable fields = HttpFields.build();
        request.headers().without("Host").fields().forEach(field -> fields.add(field.name(), field.value()));
        HttpURI uri = HttpURI.from("https://" + request.headers().first("Host").orElseThrow() + request.target());
        Reader reader = new Reader();
        session.newStream(
                        new HeadersFrame(
                                new MetaData.Request(request.method(), uri, HttpVersion.HTTP_2, fields), null, false),
                        reader)
                .thenCompose(stream -> stream.data(new DataFrame(
                        stream.getId(), ByteBuffer.wrap(request.body().toArray()), true)))
                .whenComplete((sent, failure) ->
                        Optional.ofNullable(failure).ifPresent(reader.answer::completeExceptionally));
        return reader.answer.thenApply(response -> {
            HttpTrace.response(sockets.trace(), connection, request, response);
            return response;
        });
    }

    static Headers headersOf(HttpFields fields) {
        return new Headers(fields.stream()
                .map(field -> new Headers.Field(field.getName(), String.valueOf(field.getValue())))
                .toList());
    }

    @Override
    public void close() {
        LifeCycle.stop(client);
    }

    /** Tells the trace that this connection is traced at its client's end. */
    private static final class OwnClient implements Session.Listener {
        private final Trace trace;
        private volatile Optional<SocketAddress> local = Optional.empty();

        OwnClient(Trace trace) {
            this.trace = trace;
        }

        @Override
        public Map<Integer, Integer> onPreface(Session session) {
            local = Optional.ofNullable(session.getLocalSocketAddress());
            local.ifPresent(trace::clientOpened);
            return new HashMap<>();
        }

        @Override
        public void onClose(Session session, GoAwayFrame frame, Callback callback) {
            local.ifPresent(trace::clientClosed);
            callback.succeeded();
        }
    }

    /** Collects one response. */
    private static final class Reader implements Stream.Listener {
        final CompletableFuture<HttpResponse> answer = new CompletableFuture<>();
        private final ByteArrayOutputStream body = new ByteArrayOutputStream();
        private int status;
        private Headers headers = Headers.NONE;

        @Override
        public void onHeaders(Stream stream, HeadersFrame frame) {
            if (frame.getMetaData() instanceof MetaData.Response response) {
                status = response.getStatus();
                headers = headersOf(response.getHttpFields());
            }
            goOn(stream, frame.isEndStream());
        }

        @Override
        public void onDataAvailable(Stream stream) {
            Stream.Data data = stream.readData();
            boolean last = data != null && data.frame().isEndStream();
            if (data != null) {
                body.writeBytes(BufferUtil.toArray(data.frame().getByteBuffer()));
                data.release();
            }
            goOn(stream, last);
        }

        private void goOn(Stream stream, boolean last) {
            if (body.size() > Http2Listener.MAX_BODY_BYTES) {
                stream.reset(new ResetFrame(stream.getId(), ErrorCode.CANCEL_STREAM_ERROR.code), Callback.NOOP);
                answer.completeExceptionally(
                        new LabException("an answer of more than " + Http2Listener.MAX_BODY_BYTES + " bytes"));
            } else if (last) {
                answer.complete(new HttpResponse(status, headers, Octets.copyOf(body.toByteArray())));
            } else {
                stream.demand();
            }
        }

        @Override
        public void onReset(Stream stream, ResetFrame frame, Callback callback) {
            answer.completeExceptionally(new LabException("the request was reset"));
            callback.succeeded();
        }

        @Override
        public void onFailure(Stream stream, int error, String reason, Throwable failure, Callback callback) {
            answer.completeExceptionally(failure);
            callback.succeeded();
        }
    }
}

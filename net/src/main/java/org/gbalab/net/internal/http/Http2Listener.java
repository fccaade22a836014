package org.gbalab.net.internal.http;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLContext;
import org.eclipse.jetty.alpn.server.ALPNServerConnectionFactory;
import org.eclipse.jetty.http2.server.HTTP2ServerConnectionFactory;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.io.ssl.SslHandshakeListener;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.NetworkConnectionLimit;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.SslConnectionFactory;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.component.LifeCycle;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.gbalab.actors.internal.Futures;
import org.gbalab.actors.internal.Quota;
import org.gbalab.net.internal.DropNotes;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.Listener;
import org.gbalab.net.internal.Sockets;
import org.gbalab.net.internal.tls.NodeCertificate;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.http.HttpRequest;
import org.gbalab.protocol.internal.http.HttpResponse;
import org.gbalab.trace.internal.Faults;
import org.gbalab.trace.internal.Link;
import org.gbalab.trace.internal.Trace;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** HTTP/2 in mutual TLS, on Jetty. A client that does not offer HTTP/2 gets HTTP/1.1. */
public final class Http2Listener implements Listener {
    static final int MAX_BODY_BYTES = 256 * 1024;

    private static final Logger LOG = LoggerFactory.getLogger(Http2Listener.class);

    /** What the listener serves. Each client is known by its certificate. */
    public interface Service {
        Link link(NodeCertificate client);

        /** It must not block. A {@link BadInputException} from it becomes a 400. */
        CompletionStage<HttpResponse> handle(HttpRequest request, NodeCertificate client);

        HttpResponse refusal(int status, String why);
    }

    private final Server server;
    private final HostPort address;

    public Http2Listener(HostPort wanted, SSLContext tls, Service service, Sockets sockets) {
        Link link = service.link(new NodeCertificate(List.of(), /* madeByALab= */ false));
        QueuedThreadPool threads = new QueuedThreadPool(32, 2);
        threads.setName("http2");
        threads.setDaemon(true);
        server = new Server(threads);
        ServerConnector connector = connector(server, tls);
        connector.setHost(wanted.host());
        connector.setPort(wanted.port());
        connector.addBean(new FailedHandshakes(new DropNotes(sockets.trace(), link.server(), link.point())));
        server.addConnector(connector);
        server.addBean(new NetworkConnectionLimit(sockets.limits().connections(), server));
        server.setHandler(
                new Adapter(service, sockets.trace(), new Quota(sockets.limits().requests())));
        server.setErrorHandler((request, response, callback) -> {
            JettyListener.send(
                    service.refusal(
                            response.getStatus(), String.valueOf(request.getAttribute(ErrorHandler.ERROR_MESSAGE))),
                    response,
                    callback);
            return true;
        });
        try {
            connector.open();
        } catch (IOException e) {
            throw Listener.cannotBind("the " + link.server() + " (" + link.point() + ")", wanted, e);
        }
        LifeCycle.start(server);
        address = wanted.withPort(connector.getLocalPort());
    }

    private static ServerConnector connector(Server server, SSLContext context) {
        SslContextFactory.Server tls = new SslContextFactory.Server();
        tls.setSslContext(context);
        tls.setNeedClientAuth(true);
        HttpConfiguration http = new HttpConfiguration();
        http.setSendServerVersion(false);
        http.setRequestHeaderSize(HttpRules.MAX_HEADER_BYTES);
        // A client may come by any address or name. Checking that against the certificate is its own job.
        http.addCustomizer(new SecureRequestCustomizer(/* sniHostCheck= */ false));
        HttpConnectionFactory http1 = new HttpConnectionFactory(http);
        ALPNServerConnectionFactory alpn = new ALPNServerConnectionFactory("h2", "http/1.1");
        alpn.setDefaultProtocol(http1.getProtocol());
        ServerConnector connector = new ServerConnector(
                server,
                0,
                1,
                new SslConnectionFactory(tls, alpn.getProtocol()),
                alpn,
                new HTTP2ServerConnectionFactory(http),
                http1);
        connector.setIdleTimeout(HttpRules.IDLE_TIMEOUT.toMillis());
        return connector;
    }

    @Override
    public HostPort address() {
        return address;
    }

    @Override
    public void close() {
        LifeCycle.stop(server);
    }

    private record FailedHandshakes(DropNotes drops) implements SslHandshakeListener {
        @Override
        public void handshakeFailed(Event event, Throwable failure) {
            drops.closed(event.getEndPoint().getRemoteSocketAddress(), "TLS failed: " + Futures.message(failure));
        }
    }

    /** It waits for a body on Jetty's thread, which only a client with a trusted certificate can make it do. */
    private static final class Adapter extends Handler.Abstract {
        private final Service service;
        private final Trace trace;
        private final Quota requests;

        Adapter(Service service, Trace trace, Quota requests) {
            this.service = service;
            this.trace = trace;
            this.requests = requests;
        }

        @Override
        @SuppressWarnings("FutureReturnValueIgnored") // Every failure has become an answer by then.
        public boolean handle(Request request, Response response, Callback callback) throws IOException {
            EndPoint connection =
                    request.getConnectionMetaData().getConnection().getEndPoint();
            NodeCertificate client =
                    NodeCertificate.of(connection.getSslSessionData().peerCertificates()[0]);
            HttpRequest whole = read(request);
            Optional<Link> traced = Optional.of(connection.getRemoteSocketAddress())
                    .filter(trace::isOnFor)
                    .map(peer -> service.link(client).from(peer, /* insideTls= */ true));
            traced.ifPresent(link -> HttpTrace.request(trace, link, whole));
            requests.admit(() -> whole.body().length() > MAX_BODY_BYTES
                            ? completedFuture(service.refusal(413, "a body has at most " + MAX_BODY_BYTES + " bytes"))
                            : trace.faults()
                                    .statusOn(service.link(client))
                                    .<CompletionStage<HttpResponse>>map(
                                            status -> completedFuture(service.refusal(status, Faults.Refusal.WHY)))
                                    .orElseGet(() -> service.handle(whole, client)))
                    .exceptionally(this::refusal)
                    .thenAccept(answer -> {
                        traced.ifPresent(link -> HttpTrace.response(trace, link, whole, answer));
                        JettyListener.send(answer, response, callback);
                    });
            return true;
        }

        private static HttpRequest read(Request request) throws IOException {
            InputStream body = Content.Source.asInputStream(request);
            return new HttpRequest(
                    request.getMethod(),
                    request.getHttpURI().getPathQuery(),
                    request.getConnectionMetaData().getProtocol(),
                    Http2Client.headersOf(request.getHeaders()),
                    Octets.copyOf(body.readNBytes(MAX_BODY_BYTES + 1)));
        }

        private HttpResponse refusal(Throwable failure) {
            Throwable cause = Futures.cause(failure);
            if (cause instanceof BadInputException) {
                return service.refusal(400, Futures.message(cause));
            }
            if (cause instanceof TimeoutException) {
                return service.refusal(503, "the node has too much to do").with("Retry-After", "1");
            }
            LOG.error("A request over HTTP/2 failed", cause);
            return service.refusal(500, "the node failed; its log has the cause");
        }
    }
}

package org.gbalab.net.internal.http;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.io.ManagedSelector;
import org.eclipse.jetty.io.SocketChannelEndPoint;
import org.eclipse.jetty.server.Connector;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.BufferUtil;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.component.LifeCycle;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.gbalab.actors.internal.CallerRuns;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.Listener;
import org.gbalab.net.internal.Sockets;
import org.gbalab.protocol.internal.http.HttpResponse;

/** Plain HTTP/1.1, on Jetty. */
public final class JettyListener implements Listener {
    /** Their threads do the handlers' work too. */
    private static final int SELECTORS =
            Math.max(1, Math.min(4, Runtime.getRuntime().availableProcessors() / 2));

    private final Server server;
    private final HostPort address;

    public JettyListener(HostPort wanted, HttpService service, Sockets sockets) {
        this(wanted, new Reception(service, sockets, HttpRules.IDLE_TIMEOUT), sockets);
    }

    JettyListener(HostPort wanted, Reception reception, Sockets sockets) {
        HttpService service = reception.service();
        QueuedThreadPool threads = new QueuedThreadPool(16, 2);
        threads.setName("http");
        threads.setDaemon(true);
        server = new Server(threads);
        ServerConnector connector = service.isUb()
                ? new UbConnector(server, connections(reception))
                : new ServerConnector(server, 0, SELECTORS, connections(reception));
        connector.setHost(wanted.host());
        connector.setPort(wanted.port());
        connector.setIdleTimeout(reception.patience().toMillis());
        connector.setAcceptQueueSize(1024);
        connector.addEventListener(new Doorkeeper(sockets.limits().connections(), new AtomicInteger(), reception));
        server.addConnector(connector);
        server.setHandler(new Adapter(reception));
        server.setErrorHandler((request, response, callback) -> {
            JettyConnection connection = JettyConnection.of(request);
            HttpResponse refusal = connection
                    .refusal()
                    .orElseGet(() -> HttpResponse.text(
                            response.getStatus(), String.valueOf(request.getAttribute(ErrorHandler.ERROR_MESSAGE))));
            send(connection.refuse(refusal), response, callback);
            return true;
        });
        try {
            connector.open();
        } catch (IOException e) {
            throw Listener.cannotBind(service.purpose(), wanted, e);
        }
        LifeCycle.start(server);
        address = wanted.withPort(connector.getLocalPort());
    }

    private static HttpConnectionFactory connections(Reception reception) {
        return new HttpConnectionFactory(configuration()) {
            @Override
            public Connection newConnection(Connector connector, EndPoint endPoint) {
                return configure(
                        new JettyConnection(getHttpConfiguration(), connector, endPoint, reception),
                        connector,
                        endPoint);
            }
        };
    }

    private static HttpConfiguration configuration() {
        HttpConfiguration http = new HttpConfiguration();
        http.setSendServerVersion(false);
        http.setRequestHeaderSize(HttpRules.MAX_HEADER_BYTES);
        // A proxied answer has the upstream's headers and then ours.
        http.setMaxResponseHeaderSize(2 * HttpRules.MAX_HEADER_BYTES);
        // Each Authorization header is new, so a cache of them only costs time.
        http.setHeaderCacheSize(0);
        // Jetty would otherwise hand over a well-known header in its usual letter case.
        http.setHeaderCacheCaseSensitive(true);
        http.setHttpCompliance(HttpRules.SYNTAX);
        return http;
    }

    @Override
    public HostPort address() {
        return address;
    }

    @Override
    public void close() {
        LifeCycle.stop(server);
    }

    static void send(HttpResponse answer, Response response, Callback callback) {
        response.setStatus(answer.status());
        answer.headers()
                .without("Date")
                .fields()
                .forEach(field -> response.getHeaders().add(field.name(), field.value()));
        if (HttpResponse.hasBody(response.getRequest().getMethod(), answer.status())
                || answer.headers().first("Content-Length").isPresent()) {
            response.write(true, ByteBuffer.wrap(answer.body().toArray()), callback);
        } else {
            // After a last write Jetty would announce a length of 0, which is not the resource's.
            response.write(false, BufferUtil.EMPTY_BUFFER, callback);
        }
    }

    /** Jetty's own limit would leave further clients waiting in the backlog. */
    private record Doorkeeper(int limit, AtomicInteger open, Reception reception) implements Connection.Listener {
        @Override
        public void onOpened(Connection connection) {
            if (open.incrementAndGet() > limit) {
                ((JettyConnection) connection)
                        .refuseAtOnce(HttpResponse.text(503, reception.tooManyConnections())
                                .with("Retry-After", "1"));
                connection.getEndPoint().close();
            }
        }

        @Override
        public void onClosed(Connection connection) {
            open.decrementAndGet();
        }
    }

    private static final class UbConnector extends ServerConnector {
        UbConnector(Server server, HttpConnectionFactory connections) {
            super(server, 0, SELECTORS, connections);
        }

        @Override
        protected SocketChannelEndPoint newEndPoint(SocketChannel channel, ManagedSelector selector, SelectionKey key) {
            AutsRepair auts = new AutsRepair();
            SocketChannelEndPoint endPoint = new SocketChannelEndPoint(channel, selector, key, getScheduler()) {
                @Override
                public int fill(ByteBuffer buffer) throws IOException {
                    int filled = super.fill(buffer);
                    auts.repair(buffer, buffer.limit() - Math.max(0, filled));
                    return filled;
                }
            };
            endPoint.setIdleTimeout(getIdleTimeout());
            return endPoint;
        }
    }

    private static final class Adapter extends Handler.Abstract.NonBlocking {
        private final Reception reception;

        Adapter(Reception reception) {
            this.reception = reception;
        }

        @Override
        public boolean handle(Request request, Response response, Callback callback) {
            JettyConnection connection = JettyConnection.of(request);
            Consumer<HttpResponse> refuse = refusal -> send(connection.refuse(refusal), response, callback);
            if (connection.refusal().isPresent()) {
                refuse.accept(connection.refusal().get());
                return true;
            }
            IncomingRequest incoming = connection.incoming().orElseThrow();
            Request.addCompletionListener(request, failure -> incoming.release());
            Runnable serve = () -> {
                // From here on the wait is the handler's, which has limits of its own.
                request.addIdleTimeoutListener(timeout -> false);
                reception
                        .serve(incoming.whole(), connection.client())
                        .thenAccept(answer -> CallerRuns.INSTANCE.execute(() -> send(answer, response, callback)));
            };
            new JettyBody(request, incoming, reception).read(serve, refuse);
            return true;
        }
    }
}

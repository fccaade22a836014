package org.gbalab.net.internal.http;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeoutException;
import org.eclipse.jetty.http.HttpException;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpVersion;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.server.Connector;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.Request;
import org.gbalab.actors.internal.CallerRuns;
import org.gbalab.actors.internal.Futures;
import org.gbalab.protocol.internal.http.HttpResponse;
import org.jspecify.annotations.Nullable;

/**
 * A connection of Jetty's that keeps each request as it was sent. Jetty itself is told only what it needs to frame the
 * messages, since it would rewrite the target and apply rules that the TLS listener does not have.
 */
final class JettyConnection extends org.eclipse.jetty.server.internal.HttpConnection {
    private static final Set<HttpHeader> FRAMING =
            Set.of(HttpHeader.CONNECTION, HttpHeader.CONTENT_LENGTH, HttpHeader.TRANSFER_ENCODING, HttpHeader.EXPECT);

    private final Reception reception;
    private final Reception.Client client;

    private volatile @Nullable IncomingRequest incoming;
    private volatile @Nullable HttpResponse refusal;

    /** From the end of a request's headers, or their refusal, Jetty's handlers see to the answer. */
    private volatile boolean handedOver;

    JettyConnection(HttpConfiguration configuration, Connector connector, EndPoint endPoint, Reception reception) {
        super(configuration, connector, endPoint);
        this.reception = reception;
        client = new Reception.Client(endPoint.getRemoteSocketAddress(), Optional.empty());
    }

    static JettyConnection of(Request request) {
        return (JettyConnection) request.getConnectionMetaData().getConnection();
    }

    Reception.Client client() {
        return client;
    }

    /** Empty until a request line has been read. */
    Optional<IncomingRequest> incoming() {
        return Optional.ofNullable(incoming);
    }

    /** What the parser or the rules have against the current request. */
    Optional<HttpResponse> refusal() {
        return Optional.ofNullable(refusal);
    }

    /** Traces the refusal of the current request, and returns the answer to send. */
    HttpResponse refuse(HttpResponse why) {
        return reception.refuse(incoming().map(IncomingRequest::head), why, client);
    }

    /** Answers where Jetty has no request to answer. The caller closes the connection. */
    void refuseAtOnce(HttpResponse why) {
        handedOver = true;
        String method = incoming().map(request -> request.head().method()).orElse("");
        try {
            getEndPoint().flush(ByteBuffer.wrap(ResponseEncoder.encode(refuse(why), method)));
        } catch (IOException e) {
            reception.drop(client.address(), Futures.message(e));
        }
    }

    /** After an answer from another thread, Jetty would wake one of its pool only to find that no request is there yet. */
    @Override
    protected Executor getExecutor() {
        return CallerRuns.isBusy() ? CallerRuns.INSTANCE : super.getExecutor();
    }

    @Override
    public boolean onIdleExpired(TimeoutException timeout) {
        if (isInsideHeaders()) {
            refuseAtOnce(HttpRules.tooSlow(reception.patience()));
        }
        return super.onIdleExpired(timeout);
    }

    @Override
    public void onClose(@Nullable Throwable cause) {
        if (isInsideHeaders()) {
            reception.drop(client.address(), "it broke in the middle of a request");
        }
        super.onClose(cause);
    }

    private boolean isInsideHeaders() {
        return !handedOver && !getParser().isIdle();
    }

    @Override
    protected RequestHandler newRequestHandler() {
        return new RequestHandler() {
            @Override
            public void messageBegin() {
                incoming = null;
                refusal = null;
                handedOver = false;
                super.messageBegin();
            }

            @Override
            public void startRequest(String method, String target, HttpVersion version) {
                incoming = new IncomingRequest(reception, method, target, version);
                super.startRequest(
                        method.equals("HEAD") ? method : "POST",
                        "/",
                        version == HttpVersion.HTTP_1_0 ? version : HttpVersion.HTTP_1_1);
            }

            @Override
            public void parsedHeader(HttpField field) {
                incoming().orElseThrow().add(field);
                if (field.getHeader() != null && FRAMING.contains(field.getHeader())) {
                    super.parsedHeader(field);
                }
            }

            @Override
            public boolean headerComplete() {
                handedOver = true;
                refusal = incoming()
                        .orElseThrow()
                        .endHeaders(getParser().getContentLength())
                        .orElse(null);
                return super.headerComplete();
            }

            @Override
            public void badMessage(HttpException failure) {
                if (getParser().isAtEOF() && !handedOver) {
                    // Jetty would close before its error handler could answer.
                    refuseAtOnce(HttpRules.cutShort());
                } else {
                    giveUp(HttpRules.unreadable(failure, incoming().map(IncomingRequest::head)));
                    super.badMessage(failure);
                }
            }

            @Override
            public void earlyEOF() {
                giveUp(HttpRules.cutShort());
                super.earlyEOF();
            }
        };
    }

    private void giveUp(HttpResponse why) {
        handedOver = true;
        refusal = refusal().orElse(why);
    }
}

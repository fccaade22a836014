package org.gbalab.net.internal.http;

import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.gbalab.net.internal.tls.TlsSession;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.internal.http.HttpRequest;
import org.gbalab.protocol.internal.http.HttpResponse;

/** Answers requests. It must not block. A {@link BadInputException} from it becomes a 400. */
public interface HttpHandler {
    /** {@code tls} is empty on a plain connection. */
    CompletionStage<HttpResponse> handle(HttpRequest request, Optional<TlsSession> tls);
}

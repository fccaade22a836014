package org.gbalab.net.internal.http;

import java.time.Duration;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.gbalab.net.internal.UnreachableException;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.http.HttpRequest;
import org.gbalab.protocol.internal.http.HttpResponse;
import org.gbalab.trace.internal.Faults;
import org.gbalab.trace.internal.Link;

/** HTTP for {@link Faults}. Corruption changes one character of the digest, the nonce or a key, or else of the body. */
record HttpLine(Function<HttpRequest, CompletionStage<HttpResponse>> transmit, Link link, Duration timeout)
        implements Faults.Line<HttpRequest, HttpResponse> {
    private static final Pattern IN_REQUEST = Pattern.compile("(?<=response=\")\\w");
    private static final Pattern IN_ANSWER = Pattern.compile("(?<=nonce=\")[^\"]");
    private static final Pattern IN_KEY = Pattern.compile("(?i)(?<=<kslocal>|KeyMaterial\":\"|btId\":\")\\w");
    private static final Pattern IN_TEXT = Pattern.compile("(?<=>)[^<\\s]");

    @Override
    public CompletionStage<HttpResponse> send(HttpRequest request) {
        return transmit.apply(request);
    }

    @Override
    public String describeRequest(HttpRequest request) {
        return HttpTrace.describe(link, request).summary();
    }

    @Override
    public String describeAnswer(HttpRequest request, HttpResponse answer) {
        return HttpTrace.describe(link, request, answer).summary();
    }

    @Override
    public HttpRequest corruptRequest(HttpRequest request) {
        return request.headers()
                .first("Authorization")
                .flatMap(header -> Faults.change(header, IN_REQUEST))
                .map(header -> request.with("Authorization", header))
                .orElseGet(() -> new HttpRequest(
                        request.method(),
                        request.target(),
                        request.version(),
                        request.headers(),
                        corrupt(request.body())));
    }

    @Override
    public HttpResponse corruptAnswer(HttpResponse answer) {
        return answer.headers()
                .first("WWW-Authenticate")
                .flatMap(header -> Faults.change(header, IN_ANSWER))
                .map(header -> answer.with("WWW-Authenticate", header))
                .orElseGet(() -> new HttpResponse(answer.status(), answer.headers(), corrupt(answer.body())));
    }

    @Override
    public LabException silence() {
        return new UnreachableException("no answer within " + timeout.toMillis() + " ms");
    }

    private static Octets corrupt(Octets body) {
        if (body.isEmpty()) {
            throw new LabException("the message has no digest, nonce or body that could be corrupted");
        }
        return Faults.change(body.toText(), IN_KEY)
                .or(() -> Faults.change(body.toText(), IN_TEXT))
                .map(Octets::utf8)
                .orElseGet(() -> Faults.flip(body, 0));
    }
}

package org.gbalab.nafkc.internal.naf;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.joining;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import org.gbalab.actors.internal.Futures;
import org.gbalab.net.internal.NodeContext;
import org.gbalab.net.internal.Sockets;
import org.gbalab.net.internal.http.HttpConnection;
import org.gbalab.net.internal.http.Url;
import org.gbalab.net.internal.tls.ClientTls;
import org.gbalab.net.internal.tls.Pki;
import org.gbalab.net.internal.tls.TlsVersion;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.http.Headers;
import org.gbalab.protocol.internal.http.HttpRequest;
import org.gbalab.protocol.internal.http.HttpResponse;

/** The authentication proxy's side towards the application server (TS 24.109 7.3, annex G). */
record Upstream(Url base, HttpConnection.Route route, Sockets sockets) implements Service {
    private static final String ASSERTED_IDENTITY = "X-3GPP-Asserted-Identity";
    private static final String AUTHORIZATION_FLAGS = "X-3GPP-Authorization-Flags";

    private static final Set<String> HOP_BY_HOP = Set.of(
            "connection",
            "keep-alive",
            "proxy-authenticate",
            "proxy-authorization",
            "proxy-connection",
            "te",
            "trailer",
            "transfer-encoding",
            "upgrade",
            "expect");
    private static final Set<String> NOT_FROM_THE_UE =
            Set.of("authorization", "x-forwarded-host", Text.lower(ASSERTED_IDENTITY), Text.lower(AUTHORIZATION_FLAGS));

    static Upstream of(Url base, Duration timeout, NodeContext context) {
        Optional<ClientTls> tls = base.secure()
                ? Optional.of(new ClientTls.WithCertificates(
                        base.host(), Set.of(TlsVersion.values()), context.pki().anchors(Pki.CA_FILE), Optional.empty()))
                : Optional.empty();
        return new Upstream(
                base, new HttpConnection.Route(base.address(), tls, Optional.empty(), timeout), context.sockets());
    }

    @Override
    public CompletionStage<HttpResponse> serve(HttpRequest request, User user, List<String> identities) {
        if (request.path().replaceAll("(?i)%2e", ".").matches("(?i).*(/|\\\\|%2f|%5c)\\.\\.(/|\\\\|%2f|%5c|;|$).*")) {
            return completedFuture(HttpResponse.text(400, "a path must not climb with .."));
        }
        if (request.method().equals("CONNECT")) {
            return completedFuture(HttpResponse.text(405, "the NAF opens no tunnels")
                    .with("Allow", "GET, HEAD, POST, PUT, DELETE")
                    .closing());
        }
        Headers headers = endToEnd(request.headers(), NOT_FROM_THE_UE)
                .with("Host", base.authority())
                .with("X-Forwarded-Host", request.host())
                .with("Connection", "close");
        headers = withList(withList(headers, ASSERTED_IDENTITY, identities), AUTHORIZATION_FLAGS, user.flags());
        String target = base.target().replaceFirst("/$", "") + HttpRequest.originForm(request.target());
        HttpRequest forwarded = new HttpRequest(
                request.method(),
                target,
                HttpRequest.HTTP_1_1,
                headers.with("Content-Length", Integer.toString(request.body().length())),
                request.body());
        return HttpConnection.open(route, sockets)
                .thenCompose(connection ->
                        connection.send(forwarded).whenComplete((response, failure) -> connection.close()))
                .thenApply(response -> new HttpResponse(
                        response.status(),
                        withOwnLocation(endToEnd(
                                response.headers(),
                                request.method().equals("HEAD")
                                                && response.headers().lists("Content-Length", "0")
                                        ? Set.of("content-length")
                                        : Set.of())),
                        response.body()))
                .exceptionally(failure ->
                        HttpResponse.text(502, "the application server gives no answer: " + Futures.message(failure)));
    }

    /** A redirect to the server's own address would lead the client around the NAF. */
    private Headers withOwnLocation(Headers headers) {
        String root = base.toString().replaceFirst("/$", "") + "/";
        return headers.first("Location")
                .filter(location -> location.startsWith(root))
                .map(location -> headers.with(
                        "Location", "/" + location.substring(root.length()).replaceFirst("^/+", "")))
                .orElse(headers);
    }

    /** Many servers read an underscore in a header's name as a hyphen, so a forgery may be spelt either way. */
    private static Headers endToEnd(Headers headers, Set<String> alsoDropped) {
        return new Headers(headers.fields().stream()
                .filter(field -> {
                    String name = Text.lower(field.name()).replace('_', '-');
                    return !HOP_BY_HOP.contains(name)
                            && !alsoDropped.contains(name)
                            && !headers.lists("Connection", name);
                })
                .toList());
    }

    private static Headers withList(Headers headers, String name, List<String> values) {
        return values.isEmpty()
                ? headers
                : headers.with(
                        name,
                        Headers.toWire(values.stream()
                                .map(Text::printable)
                                .map(Headers::quoted)
                                .collect(joining(","))));
    }
}

package org.gbalab.bsf.internal;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.concurrent.CompletionStage;
import org.gbalab.net.internal.http.Http2Listener;
import org.gbalab.net.internal.nbsp.Nbsp;
import org.gbalab.net.internal.tls.NodeCertificate;
import org.gbalab.protocol.gba.NafId;
import org.gbalab.protocol.internal.http.HttpRequest;
import org.gbalab.protocol.internal.http.HttpResponse;
import org.gbalab.trace.internal.Link;
import org.gbalab.trace.internal.Party;
import org.gbalab.trace.internal.ReferencePoint;

/** Answers bootstrapping-info-retrieval (TS 29.309 5.2.2.2). A name in the NAF's certificate stands for its Origin-Host on Zn. */
record NbspHandler(KeyIssuer issuer, String keyCenter) implements Http2Listener.Service {
    private static final HttpResponse UNKNOWN_BTID = Nbsp.problem(404, "the B-TID is unknown or has expired");

    @Override
    public Link link(NodeCertificate client) {
        return new Link(client.covers(keyCenter) ? Party.KEY_CENTER : Party.NAF, Party.BSF, ReferencePoint.NBSP);
    }

    @Override
    public CompletionStage<HttpResponse> handle(HttpRequest request, NodeCertificate client) {
        List<String> hosts = issuer.settings().nafs().keySet().stream()
                .filter(client::covers)
                .sorted()
                .toList();
        if (hosts.isEmpty()) {
            return completedFuture(refusal(
                    403,
                    "no entry of bsf.nafs has one of the certificate's names as its host: "
                            + String.join(", ", client.names())));
        }
        if (!request.path().equals(Nbsp.PATH)) {
            return completedFuture(refusal(404, "the only operation is POST " + Nbsp.PATH));
        }
        if (!request.method().equals("POST")) {
            return completedFuture(refusal(405, "this operation takes POST").with("Allow", "POST"));
        }
        if (!request.headers().mediaType().equals(Nbsp.JSON)) {
            return completedFuture(refusal(415, "the Content-Type must be " + Nbsp.JSON));
        }
        return Nbsp.parseRequest(request.body())
                .map(asked -> issuer.issue(hostFor(asked.nafId(), hosts), asked).thenApply(this::encode))
                .orElse(completedFuture(UNKNOWN_BTID));
    }

    /** One certificate may be for several of the NAFs. */
    private String hostFor(NafId nafId, List<String> hosts) {
        return hosts.stream()
                .filter(host ->
                        requireNonNull(issuer.settings().nafs().get(host)).mayUse(nafId))
                .findFirst()
                .orElse(hosts.get(0));
    }

    private HttpResponse encode(KeyIssuer.Outcome outcome) {
        if (outcome instanceof KeyIssuer.Issued issued) {
            return HttpResponse.of(200, Nbsp.JSON, Nbsp.encode(issued.keys())).with("Cache-Control", "no-store");
        }
        return outcome instanceof KeyIssuer.NotAuthorised refused ? refusal(403, refused.why()) : UNKNOWN_BTID;
    }

    @Override
    public HttpResponse refusal(int status, String why) {
        return Nbsp.problem(status, why);
    }
}

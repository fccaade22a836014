package org.gbalab.nafkc.internal;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.gbalab.actors.internal.Futures;
import org.gbalab.actors.internal.Settings;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.UnreachableException;
import org.gbalab.net.internal.context.NodeContext;
import org.gbalab.net.internal.http.Http2Client;
import org.gbalab.net.internal.nbsp.Nbsp;
import org.gbalab.net.internal.tls.JdkTls;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.internal.diameter.NafKeyRequest;
import org.gbalab.protocol.internal.http.HttpRequest;
import org.gbalab.protocol.internal.http.HttpResponse;
import org.gbalab.trace.internal.Link;
import org.gbalab.trace.internal.Party;
import org.gbalab.trace.internal.ReferencePoint;

/** Gets keys from the BSF over HTTP/2 (TS 29.309 5.2.2.2). It keeps to one BSF of several, until that does not answer. */
final class NbspKeys implements KeySource, AutoCloseable {
    private final NodeContext context;
    private final List<HostPort> configured;
    private final String bsfName;
    private final Http2Client client;
    private volatile int current;

    /** {@code peer} is a section such as {@code naf.bsf}. */
    NbspKeys(NodeContext context, Party self, Settings peer) {
        this.context = context;
        configured = peer.list("address", HostPort::parse);
        bsfName = peer.text("certificate-name");
        client = new Http2Client(
                JdkTls.client(
                        context.pki().keyOf(self.label()),
                        context.pki().anchors(context.settings().text("nbsp.ca-file")),
                        bsfName),
                new Link(self, Party.BSF, ReferencePoint.NBSP),
                context.settings().duration("diameter.timeout"),
                context.sockets());
    }

    @Override
    public CompletionStage<KeyLookup> ask(NafKeyRequest request) {
        return CompletableFuture.supplyAsync(
                        () -> configured.isEmpty() ? ownBsfs() : configured,
                        context.sockets().workers())
                .thenCompose(bsfs -> {
                    int first = current;
                    return send(bsfs, first, request).exceptionallyCompose(failure -> {
                        current = (first + 1) % bsfs.size();
                        return bsfs.size() > 1 ? send(bsfs, first + 1, request) : failedFuture(failure);
                    });
                })
                .thenApply(this::interpret)
                .exceptionally(failure ->
                        new KeyLookup.NoAnswer("the BSF does not answer on Nbsp: " + Futures.message(failure)));
    }

    private List<HostPort> ownBsfs() {
        try {
            return context.endpoints().all("nbsp");
        } catch (UnreachableException e) {
            throw new UnreachableException("no BSF of this lab serves it; start one with listen.nbsp set", e);
        }
    }

    private CompletionStage<HttpResponse> send(List<HostPort> bsfs, int index, NafKeyRequest request) {
        HostPort bsf = bsfs.get(index % bsfs.size());
        return client.send(
                bsf,
                HttpRequest.of("POST", new HostPort(bsfName, bsf.port()).toString(), Nbsp.PATH)
                        .withBody(Nbsp.JSON, Nbsp.encode(request)));
    }

    private KeyLookup interpret(HttpResponse response) {
        try {
            return switch (response.status()) {
                case 200 ->
                    KeyLookup.of(
                            Nbsp.parseKeys(response.body()), context.runtime().clock());
                case 403 -> new KeyLookup.NotAuthorised();
                case 404 -> new KeyLookup.Unknown();
                default -> new KeyLookup.Unavailable("Nbsp answers " + Nbsp.describe(response));
            };
        } catch (BadInputException e) {
            return new KeyLookup.Unavailable("the BSF's answer on Nbsp cannot be read: " + e.getMessage());
        }
    }

    @Override
    public void close() {
        client.close();
    }
}

package org.gbalab.nafkc.internal.naf;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import org.gbalab.actors.internal.Settings;
import org.gbalab.nafkc.internal.KeyCache;
import org.gbalab.nafkc.internal.KeyConsumer;
import org.gbalab.nafkc.internal.xcap.AccountStore;
import org.gbalab.nafkc.internal.xcap.XcapServer;
import org.gbalab.nafkc.internal.xcap.XcapSettings;
import org.gbalab.net.internal.Resources;
import org.gbalab.net.internal.context.NodeContext;
import org.gbalab.net.internal.http.HttpService;
import org.gbalab.net.internal.http.HttpsListener;
import org.gbalab.net.internal.http.Url;
import org.gbalab.net.internal.node.NodeType;
import org.gbalab.net.internal.tls.Pki;
import org.gbalab.net.internal.tls.ServerTls;
import org.gbalab.net.internal.tls.TlsSession;
import org.gbalab.protocol.internal.http.HttpResponse;
import org.gbalab.trace.internal.Link;
import org.gbalab.trace.internal.Party;
import org.gbalab.trace.internal.ReferencePoint;
import org.gbalab.trace.internal.Trace;

/** The NAF. */
public final class Naf extends KeyConsumer {
    public static final NodeType TYPE = NodeType.of(Party.NAF)
            .listensOn("naf", "naf-tls")
            .serves(ReferencePoint.UA)
            .certifiedAs("naf.origin-host", "naf.names")
            .build();

    /** {@code folder} holds the subscribers' call settings. */
    public static Naf start(NodeContext context, Path folder) {
        return Resources.open(resources -> new Naf(resources, context, folder));
    }

    private Naf(Resources resources, NodeContext context, Path folder) {
        super(resources);
        Settings section = context.settings().section("naf");
        NafSettings settings = NafSettings.read(section);
        Trace trace = context.runtime().trace();
        KeyCache keys = keysFromBsf(context, Party.NAF, section.text("origin-host"), section.text("gsid"));

        Service service = section.optional("upstream", Url::parse)
                .<Service>map(url -> Upstream.of(
                        url,
                        section.duration("upstream-timeout"),
                        () -> context.pki()
                                .anchors(section.optional("upstream-ca-file", Function.identity())
                                        .orElse(Pki.CA_FILE)),
                        context.sockets()))
                .orElseGet(() -> new BuiltInService(new XcapServer(
                        XcapSettings.read(section.section("xcap"), folder),
                        resources.add(new AccountStore(folder)),
                        context.deviations())));
        // An upstream may take a missing identity for "not subscribed", which it cannot mean where the HSS has no GUSS
        // to give.
        boolean derivesIdentity = service instanceof BuiltInService
                || context.settings().text("bsf.hss.interface").equalsIgnoreCase("cx");
        Gate gate = new Gate(settings, service, context.deviations(), derivesIdentity);
        DigestUa digest = new DigestUa(
                settings,
                keys,
                resources.add(new Nonces(
                        context.runtime(),
                        context.quota("naf-nonces"),
                        context.askTimeout(),
                        settings.nonceLifetime())),
                gate,
                trace,
                context.deviations());
        PskUa psk = new PskUa(settings, keys, gate, trace, context.deviations());

        HttpService ua = new HttpService(
                "the NAF",
                Optional.of(new Link(Party.ME, Party.NAF, ReferencePoint.UA)),
                (request, tls) -> tls.flatMap(TlsSession::pskIdentity).isPresent()
                        ? psk.serve(request, tls.get())
                        : settings.fqdn(request.host())
                                .map(fqdn -> digest.serve(request, fqdn, tls))
                                .orElseGet(() -> completedFuture(HttpResponse.text(
                                        421, "this NAF serves " + String.join(", ", settings.names())))));
        listen("naf", context.sharedPort().listen(context.listenAddress("naf"), ua));
        listen(
                "naf-tls",
                HttpsListener.open(
                        context.listenAddress("naf-tls"),
                        new ServerTls(context.pki().keyOf("naf"), Optional.empty(), Optional.of(psk)),
                        ua,
                        context.sockets()));
    }
}

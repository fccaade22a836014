package org.gbalab.net.internal.diameter;

import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gbalab.actors.internal.Settings;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.context.NodeContext;
import org.gbalab.net.internal.tls.ClientTls;
import org.gbalab.net.internal.tls.ServerTls;
import org.gbalab.net.internal.tls.TlsVersion;
import org.gbalab.net.internal.tls.TrustAnchors;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.diameter.Identity;
import org.gbalab.protocol.internal.diameter.Result;
import org.gbalab.trace.internal.Link;

/**
 * Makes one node's Diameter servers and clients from the lab's settings.
 *
 * @param name the node's name, under which its certificate is kept
 */
public record DiameterNode(NodeContext context, String name, String originHost) {

    /** Besides the lab's realm, it serves {@code otherRealms}. A request from any host but {@code peers} gets {@code refusal}. */
    public DiameterServer server(
            String endpoint,
            DiameterService service,
            Collection<String> peers,
            List<String> otherRealms,
            Result refusal) {
        int main = Collections.max(service.applications());
        Admission admission = new Admission(
                lowerCase(peers.stream()),
                lowerCase(diameter().texts("relays").stream()),
                lowerCase(Stream.concat(Stream.of(realm()), otherRealms.stream())),
                refusal);
        Optional<ServerTls> tls = usesTls()
                ? Optional.of(new ServerTls(context.pki().keyOf(name), Optional.of(peerCas()), Optional.empty()))
                : Optional.empty();
        return new DiameterServer(
                context.listenAddress(endpoint),
                peerSettings(main, service.link().apply("", main)),
                admission,
                tls,
                service,
                context.sockets());
    }

    /** {@code peer} is a section such as {@code bsf.hss}. Where it has no address, the peer is the lab's own {@code endpoint}. */
    public DiameterClient client(Settings peer, String endpoint, int application, Link link) {
        List<HostPort> addresses = peer.list("address", HostPort::parse);
        Optional<ClientTls> tls = usesTls()
                ? Optional.of(new ClientTls.WithCertificates(
                        peer.text("certificate-name"),
                        Set.of(TlsVersion.values()),
                        peerCas(),
                        Optional.of(context.pki().keyOf(name))))
                : Optional.empty();
        Destination destination = new Destination(
                () -> addresses.isEmpty() ? context.endpoints().all(endpoint) : addresses,
                peer.optional("realm", Function.identity()).orElse(realm()),
                peer.optional("host", Function.identity()),
                tls,
                /* ofThisLab= */ addresses.isEmpty());
        return new DiameterClient(peerSettings(application, link), destination, context.sockets());
    }

    private PeerSettings peerSettings(int application, Link link) {
        return new PeerSettings(
                new Identity(originHost, realm()),
                application,
                link,
                diameter().duration("watchdog"),
                diameter().duration("timeout"));
    }

    private TrustAnchors peerCas() {
        return context.pki().anchors(diameter().text("ca-file"));
    }

    private Settings diameter() {
        return context.settings().section("diameter");
    }

    private String realm() {
        return diameter().text("realm");
    }

    private boolean usesTls() {
        return diameter().flag("tls");
    }

    private static Set<String> lowerCase(Stream<String> names) {
        return names.filter(name -> !name.isEmpty()).map(Text::lower).collect(Collectors.toUnmodifiableSet());
    }
}

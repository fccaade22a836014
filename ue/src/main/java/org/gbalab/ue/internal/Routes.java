package org.gbalab.ue.internal;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.gbalab.actors.internal.Settings;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.UnreachableException;
import org.gbalab.net.internal.context.NodeContext;
import org.gbalab.net.internal.http.HttpConnection;
import org.gbalab.net.internal.http.Url;
import org.gbalab.net.internal.sip.SipConnection;
import org.gbalab.net.internal.sip.SipTransport;
import org.gbalab.net.internal.tls.CertifiedKey;
import org.gbalab.net.internal.tls.ClientTls;
import org.gbalab.net.internal.tls.TlsVersion;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.files.PcscfAddress;
import org.gbalab.protocol.internal.sip.SipMessage;
import org.gbalab.trace.internal.Link;
import org.gbalab.trace.internal.Party;
import org.gbalab.trace.internal.ReferencePoint;
import org.gbalab.ue.Outcome;
import org.gbalab.ue.internal.card.Abort;
import org.gbalab.ue.internal.card.CardIdentity;

/** How the ME reaches each node: its name-to-address map, and its TLS credentials. */
final class Routes {
    private static final String DNS = "dns";

    private enum Credentials {
        CERTIFICATE,
        PSK
    }

    private final NodeContext context;
    private final Settings ue;
    private final Set<TlsVersion> tlsVersions;
    private final Map<String, HostPort> hosts = new HashMap<>();

    private final Members members;
    private final Optional<IdleConnections> idleOnUb;
    private final Optional<String> bsfName;
    private final boolean secureUb;
    private final Duration timeout;
    private final Map<String, List<Function<String, HostPort>>> given = new ConcurrentHashMap<>();

    Routes(NodeContext context) {
        this.context = context;

        ue = context.settings().section("ue");
        bsfName = ue.optional("bsf.name", Function.identity());
        secureUb = ue.flag("bsf.tls");
        idleOnUb = ue.flag("bsf.keep-alive") && !secureUb ? Optional.of(new IdleConnections()) : Optional.empty();
        timeout = ue.duration("timeout");
        members = new Members(context.runtime().clock(), timeout);
        tlsVersions = Set.copyOf(ue.list("tls-versions", TlsVersion::parse));
        if (tlsVersions.isEmpty()) {
            throw new BadInputException("the setting ue.tls-versions needs 1.2, 1.3 or both");
        }
        ue.list("hosts", Routes::hostEntry).forEach(entry -> hosts.put(entry.getKey(), entry.getValue()));
    }

    private static Map.Entry<String, HostPort> hostEntry(String text) {
        List<String> parts = Text.split(text, '=');
        if (parts.size() != 2) {
            throw new BadInputException(Text.quote(text) + " is not name=host:port");
        }
        return Map.entry(Text.lower(parts.get(0)), HostPort.parse(parts.get(1)));
    }

    String bsfName(CardIdentity identity) {
        return bsfName.orElse(identity.bsfName());
    }

    Server bsf(String name) {
        List<HostPort> addresses =
                addresses(Party.BSF, "bsf.address", secureUb ? "ub-tls" : "ub", name, secureUb ? 443 : 80);
        return peer(
                Party.BSF,
                ReferencePoint.UB,
                addresses,
                secureUb ? Optional.of(certificates(name, Optional.empty())) : Optional.empty());
    }

    Server keyCenter(String name) {
        List<HostPort> addresses = addresses(Party.KEY_CENTER, "key-center.address", "key-center", name, 443);
        ClientTls tls = ue.choice("key-center.credentials", Credentials.class) == Credentials.PSK
                ? fixedPsk(name)
                : certificates(name, Optional.of(context.pki().keyOf("terminal")));
        return peer(Party.KEY_CENTER, ReferencePoint.UA, addresses, Optional.of(tls));
    }

    Server naf(Url url) {
        return naf(url, url.secure() ? Optional.of(certificates(url.host(), Optional.empty())) : Optional.empty());
    }

    /** Only the highest TLS version is offered, since the NAF_ID differs between versions. */
    Server nafWithPsk(Url url, String fqdn, ClientTls.PskChooser chooser) {
        return naf(url, Optional.of(new ClientTls.WithPsk(fqdn, Set.of(Collections.max(tlsVersions)), chooser)));
    }

    private Server naf(Url url, Optional<ClientTls> tls) {
        return peer(Party.NAF, ReferencePoint.UA, List.of(nafAddress(url)), tls);
    }

    private HostPort nafAddress(Url url) {
        String name = Text.lower(url.host());
        HostPort address = hosts.get(name);
        if (address == null && context.settings().list("naf.names", Text::lower).contains(name)) {
            HostPort own = locate(Party.NAF, url.secure() ? "naf-tls" : "naf").get(0);
            address = url.hasPort() ? own.withPort(url.address().port()) : own;
        }
        return requireNonNullElse(address, url.address());
    }

    /**
     * The FQDNs that the NAF may derive a PSK for, the likeliest first. PSK-TLS has no realm that would say. When the URL has
     * only an address or localhost, a gbalab NAF uses the first of naf.names, and another NAF may use the host as it is.
     */
    List<String> pskNames(Url url) {
        List<String> names = context.settings().texts("naf.names");
        if (url.hasName() || names.isEmpty() || names.stream().anyMatch(url.host()::equalsIgnoreCase)) {
            return List.of(url.host());
        }
        return isPortOfOwnNaf(nafAddress(url).port()) ? List.of(names.get(0)) : List.of(url.host(), names.get(0));
    }

    private boolean isPortOfOwnNaf(int port) {
        try {
            return context.endpoints().all("naf-tls").stream().anyMatch(own -> own.port() == port);
        } catch (UnreachableException e) {
            return false;
        }
    }

    /**
     * Those of the setting; or else the card's, where the ME may read them; or else the lab's. There is at least one. Each is
     * located when its turn comes, since the lab need not run if an earlier one answers.
     */
    List<Supplier<HostPort>> pcscfs(CardIdentity card) {
        List<String> onCard = card.pcscfs().stream().map(PcscfAddress::toString).toList();
        if (!ue.texts("ims.address").isEmpty()) {
            String name = onCard.isEmpty() ? card.domain() : onCard.get(0);
            return addresses(Party.IMS, "ims.address", "sip", name, SipMessage.DEFAULT_PORT).stream()
                    .<Supplier<HostPort>>map(address -> () -> address)
                    .toList();
        }
        return (onCard.isEmpty() ? List.of("pcscf." + card.domain()) : onCard)
                .stream()
                        .<Supplier<HostPort>>map(name -> () -> pcscf(name, card.domain()))
                        .toList();
    }

    private HostPort pcscf(String name, String domain) {
        return Optional.ofNullable(hosts.get(Text.lower(name)))
                .orElseGet(() -> name.equalsIgnoreCase("pcscf." + domain) || name.equalsIgnoreCase(domain)
                        ? locate(Party.IMS, "sip").get(0)
                        : new HostPort(name, SipMessage.DEFAULT_PORT));
    }

    CompletionStage<SipConnection> connect(HostPort pcscf) {
        return SipConnection.open(
                pcscf,
                ue.choice("ims.transport", SipTransport.class),
                new Link(Party.ME, Party.IMS, ReferencePoint.GM),
                timeout,
                context.sockets());
    }

    private List<HostPort> locate(Party server, String endpoint) {
        try {
            return context.endpoints().all(endpoint);
        } catch (UnreachableException e) {
            throw new Abort(
                    Outcome.Reason.NETWORK_UNAVAILABLE, "the " + server + " cannot be reached: " + e.getMessage());
        }
    }

    private List<HostPort> addresses(Party server, String setting, String endpoint, String name, int standardPort) {
        List<Function<String, HostPort>> set =
                given.computeIfAbsent(setting, key -> ue.list(key, text -> address(text, standardPort)));
        return set.isEmpty()
                ? locate(server, endpoint)
                : set.stream().map(address -> address.apply(name)).toList();
    }

    /** From the name of the server. */
    private static Function<String, HostPort> address(String text, int standardPort) {
        if (text.equals(DNS)) {
            return name -> new HostPort(name, standardPort);
        }
        HostPort fixed = HostPort.parse(text);
        return name -> fixed;
    }

    private ClientTls certificates(String serverName, Optional<CertifiedKey> own) {
        return new ClientTls.WithCertificates(
                serverName, tlsVersions, context.pki().anchors(ue.text("ca-file")), own);
    }

    private ClientTls fixedPsk(String serverName) {
        ClientTls.NamedPsk psk = context.pki().terminalPsks().stream()
                .findFirst()
                .orElseThrow(() -> new BadInputException("pki/terminal.psk holds no key"));
        return new ClientTls.WithPsk(serverName, tlsVersions, (hint, parameters) -> psk);
    }

    private Server peer(Party server, ReferencePoint point, List<HostPort> addresses, Optional<ClientTls> tls) {
        Optional<Link> link = Optional.of(new Link(Party.ME, server, point));
        return new Server(
                server,
                members.inOrder(addresses).stream()
                        .map(address -> new HttpConnection.Route(address, tls, link, timeout))
                        .toList(),
                members,
                point == ReferencePoint.UB ? idleOnUb : Optional.empty(),
                context.sockets());
    }
}

package org.gbalab.nafkc.internal.keycenter;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.gbalab.actors.internal.Settings;
import org.gbalab.nafkc.internal.KeyCache;
import org.gbalab.nafkc.internal.KeyConsumer;
import org.gbalab.net.internal.Resources;
import org.gbalab.net.internal.context.NodeContext;
import org.gbalab.net.internal.http.HttpHandler;
import org.gbalab.net.internal.http.HttpService;
import org.gbalab.net.internal.http.HttpsListener;
import org.gbalab.net.internal.node.NodeType;
import org.gbalab.net.internal.tls.ClientTls;
import org.gbalab.net.internal.tls.Pki;
import org.gbalab.net.internal.tls.Psk;
import org.gbalab.net.internal.tls.ServerTls;
import org.gbalab.net.internal.tls.TlsParameters;
import org.gbalab.protocol.internal.gba.KeyPolicy;
import org.gbalab.protocol.internal.xml.Uss;
import org.gbalab.trace.internal.Link;
import org.gbalab.trace.internal.Party;
import org.gbalab.trace.internal.ReferencePoint;
import org.slf4j.LoggerFactory;

/** The NAF Key Center. One port takes terminals with a certificate and terminals with a PSK (TS 33.110 4.4.5). */
public final class KeyCenter extends KeyConsumer {
    public static final NodeType TYPE = NodeType.of(Party.KEY_CENTER)
            .listensOn("key-center")
            .serves(ReferencePoint.UA)
            .certifiedAs("key-center.name")
            .needs(List.of(NodeType.Secret.TERMINAL_PSKS))
            .build();

    private final AtomicReference<KeyPolicy> policy;

    /** The keys that terminals were given beforehand. They are not GBA keys. */
    private record TerminalPsks(String hint, List<ClientTls.NamedPsk> keys) implements ServerTls.PskSource {
        @Override
        public Optional<Psk> find(String identity, TlsParameters parameters) {
            return keys.stream()
                    .filter(psk -> psk.identity().equals(identity))
                    .map(ClientTls.NamedPsk::key)
                    .findFirst();
        }
    }

    public static KeyCenter start(NodeContext context) {
        return Resources.open(resources -> new KeyCenter(resources, context));
    }

    private KeyCenter(Resources resources, NodeContext context) {
        super(resources);
        Settings section = context.settings().section("key-center");
        policy = new AtomicReference<>(section.section("policy").asKeyPolicy());
        KeyCache keys =
                keysFromBsf(context, Party.KEY_CENTER, section.text("name"), Integer.toString(Uss.KEY_ESTABLISHMENT));

        Pki pki = context.pki();
        ServerTls tls = new ServerTls(
                pki.keyOf("key-center"),
                Optional.of(TerminalCas.of(pki, context.settings(), LoggerFactory.getLogger(KeyCenter.class)::warn)),
                Optional.of(new TerminalPsks(section.text("psk-hint"), pki.terminalPsks())));
        HttpHandler handler = new KeyRequestHandler(
                KeyCenterSettings.read(section),
                policy::get,
                keys,
                context.runtime().clock());
        listen(
                "key-center",
                HttpsListener.open(
                        context.listenAddress("key-center"),
                        tls,
                        new HttpService(
                                "the Key Center",
                                Optional.of(new Link(Party.ME, Party.KEY_CENTER, ReferencePoint.UA)),
                                handler),
                        context.sockets()));
    }

    /** Adds rules to those of the settings, until the node stops. */
    public void addPolicy(KeyPolicy rules) {
        policy.accumulateAndGet(rules, KeyPolicy::plus);
    }
}

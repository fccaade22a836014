package org.gbalab.lab.internal;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gbalab.actors.internal.Settings;
import org.gbalab.auc.internal.Auc;
import org.gbalab.bsf.internal.Bsf;
import org.gbalab.ims.internal.Registrar;
import org.gbalab.nafkc.internal.KeySource;
import org.gbalab.nafkc.internal.keycenter.KeyCenter;
import org.gbalab.nafkc.internal.naf.Naf;
import org.gbalab.net.internal.node.NodeType;

/** Settings under which two nodes of this process connect, but the one turns the other's requests down. */
record Mismatches(Network network, Settings settings) {
    Stream<String> all() {
        return Stream.of(
                        towardsTheBsf(Naf.TYPE, "naf.origin-host", "naf.names"),
                        towardsTheBsf(KeyCenter.TYPE, "key-center.name", "key-center.name"),
                        towardsTheAuc(Bsf.TYPE),
                        towardsTheAuc(Registrar.TYPE))
                .flatMap(Function.identity());
    }

    private Stream<String> towardsTheAuc(NodeType client) {
        String peer = client + ".hss";
        return network.runsHere(client)
                        && network.runsHere(Auc.TYPE)
                        && settings.texts(peer + ".address").isEmpty()
                ? misrouted(peer, "auc.origin-host", "auc.realms", "impi")
                : Stream.empty();
    }

    private Stream<String> towardsTheBsf(NodeType client, String host, String names) {
        String peer = client + ".bsf";
        Optional<Bsf> bsf = network.node(Bsf.class);
        if (bsf.isEmpty()
                || !network.runsHere(client)
                || !settings.texts(peer + ".address").isEmpty()) {
            return Stream.empty();
        }
        boolean overNbsp = settings.choice(peer + ".interface", KeySource.Interface.class) == KeySource.Interface.NBSP;
        return Stream.concat(
                bsf.get().refusalOf(settings.text(host), settings.texts(names)).stream(),
                overNbsp ? onNbsp(peer, bsf.get()) : misrouted(peer, "bsf.name", "bsf.name", "btid"));
    }

    private Stream<String> onNbsp(String peer, Bsf bsf) {
        if (!bsf.endpoints().containsKey("nbsp")) {
            return Stream.of(peer + ".interface is nbsp, but the BSF does not serve that; set listen.nbsp");
        }
        String name = settings.text(peer + ".certificate-name");
        return network.certificateOf(Bsf.TYPE).filter(certificate -> !certificate.covers(name)).stream()
                .map(certificate ->
                        "the BSF's certificate is not for " + name + "; correct " + peer + ".certificate-name");
    }

    /** {@code perUser} is the realm that stands for each request's own domain, which cannot be checked beforehand. */
    private Stream<String> misrouted(String peer, String serverHost, String serverRealms, String perUser) {
        List<String> realms = Stream.of(
                        List.of("", perUser, settings.text("diameter.realm")), settings.texts(serverRealms))
                .flatMap(List::stream)
                .toList();
        return Stream.concat(
                notAmong(peer + ".realm", realms), notAmong(peer + ".host", List.of("", settings.text(serverHost))));
    }

    private Stream<String> notAmong(String setting, List<String> served) {
        String value = settings.text(setting);
        return served.stream().anyMatch(value::equalsIgnoreCase)
                ? Stream.empty()
                : Stream.of(setting + " is " + value + ", which the lab's own node does not serve");
    }
}

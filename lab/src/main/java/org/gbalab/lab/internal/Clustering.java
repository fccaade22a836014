package org.gbalab.lab.internal;

import static java.util.stream.Collectors.joining;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.gbalab.actors.internal.Settings;
import org.gbalab.actors.internal.cluster.Membership;
import org.gbalab.auc.internal.Auc;
import org.gbalab.bsf.internal.Bsf;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.node.NodeType;
import org.gbalab.net.internal.tls.MemberTls;
import org.gbalab.net.internal.tls.Pki;
import org.gbalab.protocol.BadInputException;
import org.gbalab.store.internal.Sqlite;

/** Reads the section {@code cluster}. */
final class Clustering {
    private static final int FEWEST_MEMBERS = 3;

    private Clustering() {}

    /** Empty unless the process has a cluster address and runs a node that can scale out. */
    static Optional<Membership> membership(LabFolder folder, Settings settings, Collection<NodeType> nodes) {
        Settings cluster = settings.section("cluster");
        List<NodeType> scaled = Nodes.inStartingOrder(nodes).stream()
                .filter(NodeType::scalesOut)
                .toList();
        return cluster.optional("address", HostPort::parse)
                .filter(address -> !scaled.isEmpty())
                .map(address -> {
                    List<String> seeds = cluster
                            .list("seeds", seed -> HostPort.parse(seed).toString())
                            .stream()
                            .distinct()
                            .toList();
                    if (seeds.size() < FEWEST_MEMBERS) {
                        throw new BadInputException(
                                "the setting cluster.seeds needs the addresses of three members or more, since only a majority goes on after a loss");
                    }
                    if (address.port() == 0 || !address.reachable().equals(address)) {
                        throw new BadInputException(
                                "the setting cluster.address must be the host and port at which the other members reach this one");
                    }
                    if (scaled.contains(Auc.TYPE) && folder.aucStore(settings) instanceof Sqlite) {
                        throw new BadInputException("the AuCs of a cluster share PostgreSQL; set auc.database.url");
                    }
                    if (scaled.contains(Bsf.TYPE)
                            && folder.bsfStore(settings)
                                    .filter(Sqlite.class::isInstance)
                                    .isPresent()) {
                        throw new BadInputException(
                                "the BSFs of a cluster store their sessions in PostgreSQL; set bsf.database.url");
                    }
                    Pki pki = new FolderPki(folder);
                    // Akka joins only systems of one name, so members that run other nodes stay apart.
                    return new Membership(
                            scaled.stream().map(NodeType::toString).collect(joining("-")),
                            address.host().contains(":") ? "[" + address.host() + "]" : address.host(),
                            address.port(),
                            seeds,
                            MemberTls.context(pki.keyOf(scaled.get(0).toString()), pki.anchors(Pki.CA_FILE)),
                            cluster.duration("stable-after"),
                            rebalances(settings, scaled));
                });
    }

    /** An actor that moves loses what it holds. That is harmless, unless it is a session. */
    static boolean rebalances(Settings settings, Collection<NodeType> scaled) {
        return settings.text("cluster.rebalance").equals("auto")
                ? !scaled.contains(Bsf.TYPE) || Bsf.storesSessions(settings)
                : settings.flag("cluster.rebalance");
    }
}

package org.gbalab.actors.internal.cluster;

import akka.actor.Address;
import akka.actor.AddressFromURIString;
import akka.actor.BootstrapSetup;
import akka.actor.setup.ActorSystemSetup;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.javadsl.Behaviors;
import akka.remote.RemoteTransportException;
import akka.remote.artery.tcp.SSLEngineProviderSetup;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.gbalab.protocol.LabException;

/**
 * How a process joins a cluster.
 *
 * @param name the same for all members, and made from the nodes that they run
 * @param seeds each as {@code host:port}, in the same order on all members
 * @param tls shows this member's certificate, and accepts only those of its peers
 * @param stableAfter how long a member may be unreachable before the majority goes on without it
 * @param rebalance whether entities are stopped to even the members out
 */
public record Membership(
        String name,
        String host,
        int port,
        List<String> seeds,
        SSLContext tls,
        Duration stableAfter,
        boolean rebalance) {
    private static final Duration LAST_FOUNDING = Duration.ofSeconds(10);
    /** Starts an actor system that listens for the other members. {@code local} is the configuration of one that does not. */
    public ActorSystem<Void> start(Config local) {
        ActorSystemSetup setup = ActorSystemSetup.create(
                BootstrapSetup.create(toConfig().withFallback(local)),
                SSLEngineProviderSetup.create(system -> new MutualTls(tls)));
        try {
            return ActorSystem.create(Behaviors.empty(), name, setup);
        } catch (RemoteTransportException e) {
            throw new LabException(
                    "the cluster cannot listen on " + host + ":" + port
                            + "; free that address, or choose another cluster.address",
                    e);
        }
    }

    /** Fewer members never serve, so there cannot be two clusters that do. */
    int majority() {
        return seeds.size() / 2 + 1;
    }

    /**
     * Akka lets only the first seed found a cluster. So that any majority can, the next seeds take its place in turn. Empty
     * for the first, and for those that every majority has a seed before.
     */
    Optional<Duration> foundsAfter() {
        int rank = seeds.indexOf(host + ":" + port);
        int dispensable = seeds.size() - majority();
        return rank > 0 && rank <= dispensable
                ? Optional.of(LAST_FOUNDING.multipliedBy(rank).dividedBy(dispensable))
                : Optional.empty();
    }

    List<Address> seedsWithSelfFirst() {
        return Stream.concat(Stream.of(host + ":" + port), seeds.stream())
                .distinct()
                .map(seed -> AddressFromURIString.parse(uriOf(seed)))
                .toList();
    }

    private String uriOf(String seed) {
        return "akka://" + name + "@" + seed;
    }

    private Config toConfig() {
        return ConfigFactory.parseMap(Map.of(
                        "akka.remote.artery.canonical.hostname",
                        host,
                        "akka.remote.artery.canonical.port",
                        port,
                        "akka.cluster.seed-nodes",
                        seeds.stream().map(this::uriOf).toList(),
                        "akka.cluster.min-nr-of-members",
                        majority(),
                        "akka.cluster.split-brain-resolver.stable-after",
                        stableAfter.plus(Downing.PRECEDENCE.multipliedBy(2)),
                        "akka.cluster.sharding.least-shard-allocation-strategy.rebalance-absolute-limit",
                        rebalance ? Integer.MAX_VALUE : 0))
                .withFallback(ConfigFactory.parseResources(Membership.class.getClassLoader(), "gbalab-cluster.conf"));
    }
}

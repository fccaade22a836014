package org.gbalab.actors.internal.cluster;

import akka.actor.typed.ActorSystem;
import akka.cluster.sharding.ClusterSharding;
import akka.cluster.sharding.ShardRegion;
import akka.pattern.Patterns;
import java.time.Duration;
import org.gbalab.actors.internal.Futures;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs how many shards of one family of entities this member holds, whenever that has changed and come to rest. */
final class ShareLog {
    private static final Logger LOG = LoggerFactory.getLogger(ShareLog.class);
    private static final Duration PERIOD = Duration.ofSeconds(1);

    private final String name;
    private final int shards;
    private int seen;
    private int logged = -1;

    private ShareLog(String name, int shards) {
        this.name = name;
        this.shards = shards;
    }

    /** It ends with the system. */
    static void start(ActorSystem<?> system, String name) {
        ShareLog log = new ShareLog(name, system.settings().config().getInt("akka.cluster.sharding.number-of-shards"));
        Runnable look = () -> Futures.direct(Patterns.ask(
                        ClusterSharding.get(system).shardRegion(name), ShardRegion.getRegionStatsInstance(), PERIOD))
                .thenAccept(stats -> log.see(
                        ((ShardRegion.ShardRegionStats) stats).getStats().size()));
        system.scheduler().scheduleWithFixedDelay(PERIOD, PERIOD, look, system.executionContext());
    }

    private synchronized void see(int held) {
        if (held == seen && held != logged) {
            LOG.info("This member holds {} of the {} shards of {} actors", held, shards, name);
            logged = held;
        }
        seen = held;
    }
}

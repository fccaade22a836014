package org.gbalab.actors.internal.cluster;

import akka.actor.typed.ActorSystem;
import akka.cluster.Cluster;
import akka.cluster.Member;
import akka.cluster.MemberStatus;
import akka.cluster.Reachability;
import akka.cluster.UniqueAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Puts out the members that this one has not heard for a while, or this one if it hears no majority. Akka's resolver comes
 * later, as a last resort: where one link fails it puts out both ends, which of three members leaves no majority.
 */
final class Downing {
    /** Time for an older member's verdict to arrive by way of a third. */
    static final Duration PRECEDENCE = Duration.ofSeconds(2);

    private static final Logger LOG = LoggerFactory.getLogger(Downing.class);
    private static final Duration PERIOD = Duration.ofMillis(100);

    /**
     * A member that this one does not hear.
     *
     * @param precedes whether it is older, and is known not to hear this one either
     */
    record Silent(Duration lasted, boolean precedes) {
        boolean isOverdue(Duration stableAfter) {
            return lasted.compareTo(precedes ? stableAfter.plus(PRECEDENCE) : stableAfter) >= 0;
        }
    }

    private final Cluster cluster;
    private final Membership membership;

    private long looked = System.nanoTime();

    private Map<UniqueAddress, Silent> silent = Map.of();

    private Downing(Cluster cluster, Membership membership) {
        this.cluster = cluster;
        this.membership = membership;
    }

    /** It ends with the system. */
    static void start(ActorSystem<?> system, Membership membership) {
        Downing downing = new Downing(Cluster.get(system), membership);
        system.scheduler().scheduleWithFixedDelay(PERIOD, PERIOD, downing::look, system.executionContext());
    }

    private synchronized void look() {
        long now = System.nanoTime();
        // A member that was frozen must not hold that time against the others.
        Duration step =
                Duration.ofNanos(Math.min(now - looked, PERIOD.multipliedBy(5).toNanos()));
        looked = now;
        Member self = cluster.selfMember();
        Reachability hears = cluster.readView().reachability();
        Map<UniqueAddress, Silent> before = silent;
        silent = new HashMap<>();
        int heard = 0;
        for (Member member : cluster.state().getMembers()) {
            UniqueAddress other = member.uniqueAddress();
            if (member.status().equals(MemberStatus.down())) {
                continue;
            }
            if (hears.isReachable(self.uniqueAddress(), other)) {
                heard++;
            } else {
                silent.put(
                        other,
                        new Silent(
                                Optional.ofNullable(before.get(other))
                                        .map(was -> was.lasted().plus(step))
                                        .orElse(Duration.ZERO),
                                member.isOlderThan(self) && !hears.isReachable(other, self.uniqueAddress())));
            }
        }
        if (self.status().equals(MemberStatus.up())) {
            for (UniqueAddress out :
                    verdict(self.uniqueAddress(), silent, heard >= membership.majority(), membership.stableAfter())) {
                LOG.warn(
                        "The member {} is put out, since {}",
                        out.address().hostPort().replaceFirst(".*@", ""),
                        out.equals(self.uniqueAddress()) ? "it hears no majority" : "this one does not hear it");
                cluster.down(out.address());
            }
        }
    }

    /** Who is to be put out now. */
    static <M> List<M> verdict(M self, Map<M, Silent> silent, boolean hearsAMajority, Duration stableAfter) {
        List<M> overdue = silent.entrySet().stream()
                .filter(each -> each.getValue().isOverdue(stableAfter))
                .map(Map.Entry::getKey)
                .toList();
        if (hearsAMajority) {
            return overdue;
        }
        return !silent.isEmpty() && overdue.size() == silent.size() ? List.of(self) : List.of();
    }
}

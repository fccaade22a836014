package org.gbalab.actors.internal.cluster;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.Props;
import akka.actor.typed.javadsl.Behaviors;
import akka.cluster.ClusterEvent;
import akka.cluster.Member;
import akka.cluster.MemberStatus;
import akka.cluster.UniqueAddress;
import akka.cluster.typed.Cluster;
import akka.cluster.typed.JoinSeedNodes;
import akka.cluster.typed.Subscribe;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.stream.StreamSupport;
import org.gbalab.actors.internal.Entities;
import org.gbalab.actors.internal.EntityContext;
import org.gbalab.actors.internal.Futures;
import org.gbalab.actors.internal.Supervision;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** This process's place in its cluster. */
public final class ClusterMember {
    private static final Logger LOG = LoggerFactory.getLogger(ClusterMember.class);

    /** By then the regions have learnt that a lost member's shards are without a home, and keep what is sent to those. */
    private static final Duration SETTLING = Duration.ofMillis(300);

    private final ActorSystem<?> system;
    private final Cluster cluster;
    private final int majority;
    private final Unanswered unanswered = new Unanswered();
    private final CompletableFuture<Boolean> out = new CompletableFuture<>();
    private final Set<UniqueAddress> counted = new HashSet<>();
    private final CompletableFuture<Boolean> joined = new CompletableFuture<>();

    /** {@code ended} completes when the system has ended. */
    @SuppressWarnings("FutureReturnValueIgnored") // Completing a future cannot fail.
    public ClusterMember(ActorSystem<?> system, Membership membership, CompletionStage<?> ended) {
        this.system = system;
        majority = membership.majority();
        cluster = Cluster.get(system);
        // A failure loses one event. To stop would lose them all, and with them the check for a minority.
        ActorRef<ClusterEvent.MemberEvent> listener = system.systemActorOf(
                Supervision.resume(Behaviors.receiveMessage(this::onEvent)), "members", Props.empty());
        cluster.subscriptions().tell(Subscribe.create(listener, ClusterEvent.MemberEvent.class));
        Downing.start(system, membership);
        ended.thenRun(() -> out.complete(true));
        out.thenRun(() -> joined.complete(false));
        // Akka ignores this once the member is in a cluster, and otherwise looks for one before it founds its own.
        Runnable found = () -> cluster.manager().tell(new JoinSeedNodes(membership.seedsWithSelfFirst()));
        membership
                .foundsAfter()
                .ifPresent(delay -> system.scheduler().scheduleOnce(delay, found, system.executionContext()));
    }

    private Behavior<ClusterEvent.MemberEvent> onEvent(ClusterEvent.MemberEvent event) {
        if (event instanceof ClusterEvent.MemberUp || event instanceof ClusterEvent.MemberRemoved) {
            LOG.info(
                    "The member {} {} the cluster",
                    addressOf(event.member()),
                    event instanceof ClusterEvent.MemberUp ? "is in" : "has left");
        }
        if (event instanceof ClusterEvent.MemberUp && event.member().equals(cluster.selfMember())) {
            joined.complete(true);
        }
        if (event instanceof ClusterEvent.MemberDowned && event.member().equals(cluster.selfMember())) {
            out.complete(true);
        }
        if (event instanceof ClusterEvent.MemberRemoved removed) {
            if (removed.previousStatus().equals(MemberStatus.down())) {
                system.scheduler().scheduleOnce(SETTLING, unanswered::sendAgain, system.executionContext());
            }
            counted.remove(event.member().uniqueAddress());
            leaveIfInMinority();
        } else {
            counted.add(event.member().uniqueAddress());
        }
        return Behaviors.same();
    }

    /** Akka's resolver goes by the members that are left, so after two losses it would keep one alone. */
    private void leaveIfInMinority() {
        if (joined.isDone() && counted.size() < majority) {
            out.complete(true);
            system.terminate();
        }
    }

    /** Blocks until a majority has taken this member in, or {@code patience} has run out. */
    public boolean joins(Duration patience) {
        return Futures.await(joined.completeOnTimeout(false, patience.toMillis(), MILLISECONDS));
    }

    /**
     * Completes when the member has left, or has been put out. It cannot join again. Its system may take seconds more to end,
     * and its clients should go elsewhere meanwhile.
     */
    public CompletionStage<?> whenOut() {
        return out;
    }

    /** As {@code host:port}. */
    public String address() {
        return addressOf(cluster.selfMember());
    }

    /** Those that are up and reachable, oldest first. */
    public List<String> members() {
        ClusterEvent.CurrentClusterState state = cluster.state();
        return StreamSupport.stream(state.getMembers().spliterator(), false)
                .filter(member -> member.status().equals(MemberStatus.up())
                        && !state.getUnreachable().contains(member))
                .sorted(Member.ageOrdering())
                .map(ClusterMember::addressOf)
                .toList();
    }

    /** Starts this member's share of a family of entities. They stop with the member. */
    public <C> Entities<C> entities(
            String name, Class<C> commands, Duration askTimeout, Function<EntityContext<C>, Behavior<C>> entity) {
        Entities<C> entities = ShardedEntities.start(system, name, commands, askTimeout, unanswered, entity);
        ShareLog.start(system, name);
        return entities;
    }

    private static String addressOf(Member member) {
        return member.address().hostPort().replaceFirst(".*@", "");
    }
}

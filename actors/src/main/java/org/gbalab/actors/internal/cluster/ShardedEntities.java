package org.gbalab.actors.internal.cluster;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.Scheduler;
import akka.actor.typed.javadsl.AskPattern;
import akka.actor.typed.javadsl.Behaviors;
import akka.cluster.sharding.typed.ShardingEnvelope;
import akka.cluster.sharding.typed.javadsl.ClusterSharding;
import akka.cluster.sharding.typed.javadsl.Entity;
import akka.cluster.sharding.typed.javadsl.EntityTypeKey;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.gbalab.actors.internal.Entities;
import org.gbalab.actors.internal.EntityContext;
import org.gbalab.actors.internal.Futures;

/**
 * Entities of which each lives on one member, and is reached from all. After the loss of a member, one may get a request for the
 * second time.
 */
record ShardedEntities<C>(
        ActorRef<ShardingEnvelope<C>> region, Scheduler scheduler, Duration timeout, Unanswered unanswered)
        implements Entities<C> {
    static <C> Entities<C> start(
            ActorSystem<?> system,
            String name,
            Class<C> commands,
            Duration timeout,
            Unanswered unanswered,
            Function<EntityContext<C>, Behavior<C>> factory) {
        ClusterSharding sharding = ClusterSharding.get(system);
        EntityTypeKey<C> type = EntityTypeKey.create(commands, name);
        return new ShardedEntities<>(
                sharding.init(Entity.of(
                        type,
                        entity -> factory.apply(new Place<>(entity.getEntityId(), entity.getShard(), sharding, type)))),
                system.scheduler(),
                timeout,
                unanswered);
    }

    @Override
    public void tell(String id, C message) {
        region.tell(new ShardingEnvelope<>(id, message));
    }

    @Override
    public <R> CompletionStage<R> ask(String id, Function<ActorRef<R>, C> message) {
        AtomicReference<ShardingEnvelope<C>> sent = new AtomicReference<>();
        CompletionStage<R> answer = Futures.direct(AskPattern.<ShardingEnvelope<C>, R>ask(
                region,
                replyTo -> {
                    ShardingEnvelope<C> envelope = new ShardingEnvelope<>(id, message.apply(replyTo));
                    sent.set(envelope);
                    return envelope;
                },
                timeout,
                scheduler));
        // Nothing is sent to a region that has ended.
        return unanswered.until(answer, () -> Optional.ofNullable(sent.get()).ifPresent(region::tell));
    }

    /** They go on serving the other members until this one leaves. */
    @Override
    public void close() {}

    private record Place<C>(
            String id, ActorRef<ClusterSharding.ShardCommand> shard, ClusterSharding sharding, EntityTypeKey<C> type)
            implements EntityContext<C> {
        @Override
        public Behavior<C> passivate() {
            return Behaviors.setup(context -> {
                shard.tell(new ClusterSharding.Passivate<>(context.getSelf()));
                return Behaviors.receiveMessage(late -> {
                    // What the entity sent itself, such as a timer's message, ends with it.
                    if (late instanceof Portable) {
                        sharding.entityRefFor(type, id).tell(late);
                    }
                    return Behaviors.same();
                });
            });
        }
    }
}

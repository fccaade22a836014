package org.gbalab.actors.internal.runtime;

import static java.util.concurrent.CompletableFuture.completedFuture;

import akka.Done;
import akka.actor.CoordinatedShutdown;
import akka.actor.ExtendedActorSystem;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.Props;
import akka.actor.typed.javadsl.Behaviors;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.gbalab.actors.internal.Entities;
import org.gbalab.actors.internal.EntityContext;
import org.gbalab.actors.internal.Futures;
import org.gbalab.actors.internal.LabClock;
import org.gbalab.actors.internal.Randomness;
import org.gbalab.actors.internal.cluster.ClusterMember;
import org.gbalab.actors.internal.cluster.Membership;
import org.gbalab.actors.internal.cluster.Portable;
import org.gbalab.trace.internal.Trace;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the nodes of one lab share: an actor system, a clock, a source of randomness and a trace. */
public final class ActorRuntime implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ActorRuntime.class);

    private final ActorSystem<Void> system;
    private final CompletionStage<Boolean> ended;
    private final LabClock clock = new LabClock();
    private final Randomness randomness = new Randomness();
    private final Trace trace = new Trace(clock);
    private final AtomicLong spawned = new AtomicLong();

    private final Optional<ClusterMember> member;

    public ActorRuntime() {
        this(Optional.empty());
    }

    /** With a membership, it starts to join that cluster. */
    public ActorRuntime(Optional<Membership> membership) {
        this(membership, Duration.ofSeconds(6));
    }

    ActorRuntime(Optional<Membership> membership, Duration patienceAtTheEnd) {
        ClassLoader loader = ActorRuntime.class.getClassLoader();
        Config config = ConfigFactory.parseResources(loader, "gbalab-akka.conf")
                .withFallback(ConfigFactory.defaultReference(loader));
        system = membership
                .map(cluster -> cluster.start(config))
                .orElseGet(() -> ActorSystem.create(Behaviors.empty(), "gbalab", config));
        ended = endOf(system, patienceAtTheEnd);
        member = membership.map(cluster -> new ClusterMember(system, cluster, ended));
    }

    /**
     * Completes once the system has ended, or with false if even force does not end it. After the loss of a member, Akka's
     * transport can wait without limit for a stream to close, and meanwhile keeps the port that a fresh start needs.
     */
    private static CompletionStage<Boolean> endOf(ActorSystem<?> system, Duration patience) {
        CompletableFuture<Boolean> end = new CompletableFuture<>();
        system.getWhenTerminated().thenRun(() -> end.complete(true));
        CoordinatedShutdown.get(system)
                .addTask(CoordinatedShutdown.PhaseBeforeActorSystemTerminate(), "deadline", () -> {
                    Executor later = CompletableFuture.delayedExecutor(patience.toMillis(), TimeUnit.MILLISECONDS);
                    later.execute(() -> {
                        if (!end.isDone()) {
                            ExtendedActorSystem classic = (ExtendedActorSystem) system.classicSystem();
                            classic.stop(classic.systemGuardian());
                            later.execute(() -> end.complete(false));
                        }
                    });
                    return completedFuture(Done.done());
                });
        return end;
    }

    /** Empty outside a cluster. */
    public Optional<ClusterMember> member() {
        return member;
    }

    public LabClock clock() {
        return clock;
    }

    public Randomness randomness() {
        return randomness;
    }

    public Trace trace() {
        return trace;
    }

    /** Starts a family of actors, one for each id that is asked for. */
    public <C> Entities<C> entities(
            String name, Class<C> commands, Duration askTimeout, Function<EntityContext<C>, Behavior<C>> entity) {
        return new LocalEntities<>(
                spawn(
                        name,
                        LocalRegion.create(commands, entity),
                        DispatcherSelector.fromConfig("gbalab-caller-runs"),
                        askTimeout),
                system,
                askTimeout);
    }

    /** The same, but in a cluster there is one actor for each id among all members. Commands and replies must be {@link Portable}. */
    public <C> Entities<C> sharedEntities(
            String name, Class<C> commands, Duration askTimeout, Function<EntityContext<C>, Behavior<C>> entity) {
        return member.map(cluster -> cluster.entities(name, commands, askTimeout, entity))
                .orElseGet(() -> entities(name, commands, askTimeout, entity));
    }

    /** Starts an actor that blocks, on a dispatcher which its module's reference.conf sets aside for that. */
    public <C> ActorHandle<C> spawnBlocking(String name, Behavior<C> behavior, String dispatcher, Duration askTimeout) {
        return spawn(name, behavior, DispatcherSelector.fromConfig(dispatcher), askTimeout);
    }

    private <C> ActorHandle<C> spawn(String name, Behavior<C> behavior, Props props, Duration askTimeout) {
        return new ActorHandle<>(
                system.systemActorOf(behavior, name + "-" + spawned.incrementAndGet(), props),
                system.scheduler(),
                askTimeout);
    }

    @Override
    public void close() {
        system.terminate();
        if (!Futures.await(ended)) {
            LOG.warn("The actor system does not end, and is left behind");
        }
    }
}

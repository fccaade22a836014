package org.gbalab.actors.internal.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.SystemGuardian;
import akka.actor.typed.PostStop;
import akka.actor.typed.javadsl.Adapter;
import akka.actor.typed.javadsl.Behaviors;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class ActorRuntimeTest {
    /** Akka's transport is such a hook, and what holds its port is such an actor. */
    @Test
    void closingStopsTheSystemsActorsThoughAHookNeverFinishes() {
        CompletableFuture<Boolean> hooked = new CompletableFuture<>();
        CompletableFuture<Boolean> stopped = new CompletableFuture<>();
        ActorRuntime runtime = new ActorRuntime(Optional.empty(), Duration.ofSeconds(1));
        runtime.spawnBlocking(
                "hook",
                Behaviors.<Object>setup(context -> {
                    Adapter.toClassic(context.getSystem())
                            .actorSelection("/system")
                            .tell(
                                    SystemGuardian.RegisterTerminationHook$.MODULE$,
                                    Adapter.toClassic(context.getSelf()));
                    hooked.complete(true);
                    return Behaviors.receive(Object.class)
                            .onAnyMessage(ignored -> Behaviors.same())
                            .onSignal(PostStop.class, stop -> {
                                stopped.complete(true);
                                return Behaviors.same();
                            })
                            .build();
                }),
                "akka.actor.default-blocking-io-dispatcher",
                Duration.ofSeconds(20));
        hooked.join();

        runtime.close();

        assertThat(stopped).succeedsWithin(Duration.ofSeconds(10));
    }

    @Test
    void closingDoesNotWaitForEverForWhatWillNotStop() {
        CompletableFuture<Boolean> stuck = new CompletableFuture<>();
        CompletableFuture<Boolean> released = new CompletableFuture<>();
        ActorRuntime runtime = new ActorRuntime(Optional.empty(), Duration.ofMillis(100));
        runtime.spawnBlocking(
                "stuck",
                Behaviors.<String>setup(context -> {
                    stuck.complete(true);
                    released.join();
                    return Behaviors.empty();
                }),
                "akka.actor.default-blocking-io-dispatcher",
                Duration.ofSeconds(20));
        stuck.join();

        try {
            assertThat(CompletableFuture.runAsync(runtime::close)).succeedsWithin(Duration.ofSeconds(20));
        } finally {
            released.complete(true);
        }
    }
}

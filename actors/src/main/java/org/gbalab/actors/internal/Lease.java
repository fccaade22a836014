package org.gbalab.actors.internal;

import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.TimerScheduler;
import java.time.Duration;
import java.time.Instant;
import java.util.function.BiFunction;

/** Keeps an entity alive exactly as long as it holds something that has not expired. */
public final class Lease<C> {
    private final EntityContext<C> entity;
    private final TimerScheduler<C> timers;
    private final LabClock clock;
    private final C sweep;
    private Instant wakesAt = Instant.MAX;

    private Lease(EntityContext<C> entity, TimerScheduler<C> timers, LabClock clock, C sweep) {
        this.entity = entity;
        this.timers = timers;
        this.clock = clock;
        this.sweep = sweep;
    }

    /** The entity is sent {@code sweep} whenever it should look at what has expired. */
    public static <C> Behavior<C> setup(
            EntityContext<C> entity,
            LabClock clock,
            C sweep,
            BiFunction<ActorContext<C>, Lease<C>, Behavior<C>> actor) {
        return Behaviors.setup(context ->
                Behaviors.withTimers(timers -> actor.apply(context, new Lease<>(entity, timers, clock, sweep))));
    }

    public LabClock clock() {
        return clock;
    }

    /** Goes on until {@code expiry}, or ends now if that has passed. */
    public Behavior<C> until(Instant expiry) {
        return clock.hasPassed(expiry) ? end() : wakeAt(expiry);
    }

    /** By then at the latest: a timer that is set for earlier stays, since setting one for each message is costly. */
    public Behavior<C> wakeAt(Instant time) {
        if (!time.isBefore(wakesAt) && !clock.hasPassed(wakesAt) && timers.isTimerActive(sweep)) {
            return Behaviors.same();
        }
        wakesAt = time;
        // Akka's timers reach only months ahead.
        long seconds = Math.min(
                Duration.between(clock.instant(), time).toSeconds() + 1,
                Duration.ofDays(1).toSeconds());
        timers.startSingleTimer(sweep, Duration.ofSeconds(Math.max(1, seconds)));
        return Behaviors.same();
    }

    public Behavior<C> end() {
        timers.cancelAll();
        return entity.passivate();
    }
}

package org.gbalab.actors.internal;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.concurrent.atomic.AtomicReference;

/** The system's time, which a scenario can move forward. */
public final class LabClock implements InstantSource {
    private final AtomicReference<Duration> skipped = new AtomicReference<>(Duration.ZERO);

    @Override
    public Instant instant() {
        return Instant.now().plus(skipped.get());
    }

    public void skip(Duration duration) {
        skipped.accumulateAndGet(duration, Duration::plus);
    }

    public boolean hasPassed(Instant time) {
        return !instant().isBefore(time);
    }

    /** How long a timer should wait for {@code time}. Akka's timers reach only months ahead, so at most a day. */
    public Duration timerFor(Instant time) {
        long seconds = Duration.between(instant(), time).toSeconds() + 1;
        return Duration.ofSeconds(
                Math.max(1, Math.min(seconds, Duration.ofDays(1).toSeconds())));
    }
}

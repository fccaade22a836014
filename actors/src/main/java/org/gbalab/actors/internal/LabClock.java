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
}

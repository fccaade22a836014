package org.gbalab.load.internal;

import java.time.Duration;
import java.util.OptionalInt;

/**
 * How hard, and for how long.
 *
 * @param concurrency how many flows may be under way at once
 * @param rate flows a second; empty to start the next as soon as one ends
 */
public record Plan(Duration warmup, Duration measured, int concurrency, OptionalInt rate) {
    /**
     * The lanes join one by one during the first quarter of the warm-up, which spares a cold target. With few lanes for longer, a
     * run would stay cold: each subscriber's first flow waits for the AuC's disk, and only many at once share that wait.
     */
    Duration startOf(int lane) {
        return warmup.multipliedBy(lane).dividedBy(4L * concurrency);
    }
}

package org.gbalab.testkit.internal;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** Waits for what another process brings about and does not announce. */
public final class Patience {
    private static final Duration LIMIT = Duration.ofMinutes(2);
    private static final Duration BETWEEN_TRIES = Duration.ofMillis(250);

    private Patience() {}

    /** Repeats {@code check} until it does not throw. */
    public static void until(Runnable check) {
        until(LIMIT, check);
    }

    public static void until(Duration limit, Runnable check) {
        long start = System.nanoTime();
        while (true) {
            try {
                check.run();
                return;
            } catch (AssertionError | RuntimeException e) {
                if (System.nanoTime() - start > limit.toNanos()
                        || Thread.currentThread().isInterrupted()) {
                    throw e;
                }
                LockSupport.parkNanos(BETWEEN_TRIES.toNanos());
            }
        }
    }
}

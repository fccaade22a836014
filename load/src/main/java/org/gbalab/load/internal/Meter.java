package org.gbalab.load.internal;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.HdrHistogram.ConcurrentHistogram;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * Hands out turns, and counts how they end. At a fixed rate, a flow's latency runs from when it was due, so that a stall
 * counts against every flow that it held up.
 */
final class Meter {
    private static final int MAX_CAUSES = 50;
    private static final long SECOND = 1_000_000_000;
    private static final long LONGEST_MICROS = 3_600_000_000L;

    /** What differs between two failures of one cause: identities, and nonces or other long values. */
    private static final Pattern PARTICULARS = Pattern.compile("[^\\s\"(]*@[\\w.-]+|\\b\\p{XDigit}{14,}\\b");

    /** One flow's number, and when it is due as {@link System#nanoTime} has it. */
    record Turn(long number, long due) {}

    /** A target that is just starting, or cold, gets this long to answer at all. */
    private static final long TIME_TO_GIVE_UP = 5 * SECOND;

    private final LongAdder unreached = new LongAdder();
    private volatile boolean wasReached;
    private volatile @Nullable String unreachedAtTheEnd;

    private final Plan plan;
    private final long start = System.nanoTime();
    private final long from;
    private final long until;
    private final AtomicLong turns = new AtomicLong();
    private final AtomicLong measuredTurns = new AtomicLong();
    private final LongAdder started = new LongAdder();
    private final Histogram micros = new ConcurrentHistogram(LONGEST_MICROS, 3);
    private final Map<String, LongAdder> failures = new ConcurrentHashMap<>();
    final LongAdder allCompleted = new LongAdder();
    final LongAdder allFailed = new LongAdder();

    Meter(Plan plan) {
        this.plan = plan;
        from = start + plan.warmup().toNanos();
        until = from + plan.measured().toNanos();
    }

    /** Empty when the time is up. */
    Optional<Turn> next() {
        long number = turns.getAndIncrement();
        long now = System.nanoTime();
        if (hasGivenUp()) {
            return Optional.empty();
        }
        long early = plan.rate().isPresent() ? due(start, number) : now;
        if (now - from < 0 && early - from < 0) {
            return Optional.of(new Turn(number, early));
        }
        // What the warm-up could not keep up with is forgotten.
        long due = plan.rate().isPresent() ? due(from, measuredTurns.getAndIncrement()) : now;
        if (due - until >= 0 || now - until >= 0) {
            return Optional.empty();
        }
        started.increment();
        return Optional.of(new Turn(number, due));
    }

    private long due(long first, long number) {
        return first + (long) ((double) number * SECOND / plan.rate().orElseThrow());
    }

    /** Turns that were due but never started enter the latencies with the time that they have waited so far. */
    private long recordMissed() {
        long all = plan.rate().orElse(0) * plan.measured().toMillis() / 1000;
        long missed = Math.max(0, all - started.sum());
        long now = System.nanoTime();
        long step = missed / 1000 + 1;
        for (long number = all - missed; number < all; number += step) {
            micros.recordValueWithCount(
                    Math.max(0, Math.min(LONGEST_MICROS, (now - due(from, number)) / 1000)),
                    Math.min(step, all - number));
        }
        return missed;
    }

    /** A flow that the target has served or refused. */
    void record(Turn turn, Optional<String> failure) {
        if (!wasReached) {
            wasReached = true;
        }
        count(turn, failure);
    }

    /** A flow that failed because a node could not be reached, or could not serve it. */
    void recordUnreached(Turn turn, String cause) {
        unreached.increment();
        if (System.nanoTime() - start > TIME_TO_GIVE_UP) {
            unreachedAtTheEnd = PARTICULARS.matcher(cause).replaceAll("*");
        }
        count(turn, Optional.of(cause));
    }

    /** A flow counts if it was due after the warm-up. */
    private void count(Turn turn, Optional<String> failure) {
        long now = System.nanoTime();
        (failure.isPresent() ? allFailed : allCompleted).increment();
        if (turn.due() - from < 0) {
            return;
        }
        if (failure.isPresent()) {
            String cause = PARTICULARS.matcher(failure.get()).replaceAll("*");
            failures.computeIfAbsent(
                            failures.size() < MAX_CAUSES || failures.containsKey(cause) ? cause : "other causes",
                            first -> new LongAdder())
                    .increment();
        } else {
            micros.recordValue(Math.min(LONGEST_MICROS, (now - turn.due()) / 1000));
        }
    }

    /** Whether the target has been out of reach for every flow so far, and for long enough to stop. */
    private boolean hasGivenUp() {
        return !wasReached && unreachedAtTheEnd != null;
    }

    boolean isWarmingUp() {
        return System.nanoTime() - from < 0;
    }

    /** To be called as soon as the last flow has ended. */
    Figures figures() {
        long completed = micros.getTotalCount();
        long missed = hasGivenUp() ? 0 : recordMissed();
        Map<String, Double> percentiles = new LinkedHashMap<>();
        Stream.of(Map.entry("p50", 50.0), Map.entry("p99", 99.0), Map.entry("p999", 99.9), Map.entry("max", 100.0))
                .forEach(each -> percentiles.put(each.getKey(), micros.getValueAtPercentile(each.getValue()) / 1000.0));
        Map<String, Long> causes = new LinkedHashMap<>();
        failures.entrySet().stream()
                .sorted(Comparator.comparingLong(each -> -each.getValue().sum()))
                .forEach(each -> causes.put(each.getKey(), each.getValue().sum()));
        if (hasGivenUp()) {
            causes.clear();
            causes.put("the run was stopped, since no flow got through: " + unreachedAtTheEnd, unreached.sum());
        }
        long nanos = Math.max(System.nanoTime() - from, plan.measured().toNanos());
        return new Figures(
                completed,
                causes.values().stream().mapToLong(Long::longValue).sum(),
                missed,
                (double) completed * SECOND / nanos,
                percentiles,
                causes,
                List.of());
    }
}

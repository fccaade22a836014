package org.gbalab.actors.internal;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/** A count, shared between threads, of things that take memory. */
public final class Quota {
    private final int limit;
    private final AtomicInteger used = new AtomicInteger();

    public Quota(int limit) {
        this.limit = limit;
    }

    /** Takes one, unless all are taken. */
    public boolean take() {
        return take(1);
    }

    /** Takes all of {@code wanted}, or none. */
    public boolean take(int wanted) {
        return used.getAndUpdate(count -> count <= limit - wanted ? count + wanted : count) <= limit - wanted;
    }

    /** Runs {@code work} if one can be taken for it until it ends. Otherwise it fails with a {@link TimeoutException}, as work that waited in vain does. */
    public <T> CompletionStage<T> admit(Supplier<CompletionStage<T>> work) {
        if (!take()) {
            return failedFuture(new TimeoutException("there is no room"));
        }
        return completedFuture(work).thenCompose(Supplier::get).whenComplete((result, failure) -> giveBack(1));
    }

    public void giveBack(int count) {
        used.addAndGet(-count);
    }

    public boolean isHalfUsed() {
        return used.get() >= limit / 2;
    }

    public boolean isUsedUp() {
        return used.get() >= limit;
    }
}

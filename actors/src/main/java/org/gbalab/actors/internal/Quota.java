package org.gbalab.actors.internal;

import java.util.concurrent.atomic.AtomicInteger;

/** A count, shared between threads, of things that take memory. */
public final class Quota {
    private final int limit;
    private final AtomicInteger used = new AtomicInteger();

    public Quota(int limit) {
        this.limit = limit;
    }

    /** Takes one, unless all are taken. */
    public boolean take() {
        return used.getAndUpdate(count -> count < limit ? count + 1 : count) < limit;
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

package org.gbalab.auc.internal;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.gbalab.actors.internal.Futures;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.gba.Impi;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Follows the store's {@link ChangeLog}, and has this process's actors drop the records that no longer hold. It needs no other
 * member, so it also works in one that is cut off from them.
 */
final class ChangeWatcher implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ChangeWatcher.class);
    private static final long INTERVAL_MILLIS = 500;

    /** By then, a member that reaches the store has found a change by itself. */
    static final long SEVERAL_ROUNDS_MILLIS = 4 * INTERVAL_MILLIS;

    private final SubscriberStore store;
    private final Map<String, Runnable> holders = new ConcurrentHashMap<>();
    private final ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor(task -> {
        Thread worker = new Thread(task, "auc-changes");
        worker.setDaemon(true);
        return worker;
    });

    /** The number of the last change that has been passed on. No log goes on from the first value. */
    private long position = -1;

    ChangeWatcher(SubscriberStore store) {
        this.store = store;
    }

    /** To be called before the record is read, so that no later change is missed. */
    void watch(Impi impi, Runnable forget) {
        holders.put(impi.text(), forget);
    }

    void unwatch(Impi impi, Runnable forget) {
        holders.remove(impi.text(), forget);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A round never fails.
    void start() {
        catchUp();
        thread.scheduleWithFixedDelay(this::round, INTERVAL_MILLIS, INTERVAL_MILLIS, MILLISECONDS);
    }

    /** It also ends an import whose process has died, which would otherwise wait for the next command. */
    private void round() {
        try {
            do {
                follow();
            } while (store.provisioning().rescue());
        } catch (RuntimeException e) {
            LOG.debug("The store will be asked again: {}", Futures.message(e));
        }
    }

    /** Passes on all that is stored by now. If the store is away, a later round does. */
    void catchUp() {
        try {
            follow();
        } catch (LabException e) {
            LOG.debug("The store will be asked again: {}", Futures.message(e));
        }
    }

    private synchronized void follow() {
        long latest = store.transact(records -> records.changes().latest());
        for (boolean behind = position != latest; behind; behind = position < latest) {
            long from = position;
            List<String> changed = store.transact(records -> records.changes().after(from));
            if (changed.isEmpty()) {
                // It has been away for too long, or the store is another one. Any record may have changed.
                holders.values().forEach(Runnable::run);
                position = latest;
            } else {
                changed.stream().map(holders::get).filter(Objects::nonNull).forEach(Runnable::run);
                position += changed.size();
            }
        }
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }
}

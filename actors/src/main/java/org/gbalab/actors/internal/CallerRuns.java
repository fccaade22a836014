package org.gbalab.actors.internal;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Executor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs a task on the thread that asks for it: at once or, if that thread is inside such a task, straight after that one. For work
 * that takes microseconds and never waits, this costs far less than waking another thread.
 */
public final class CallerRuns implements Executor {
    public static final CallerRuns INSTANCE = new CallerRuns();

    private static final Logger LOG = LoggerFactory.getLogger(CallerRuns.class);

    /** The first is the one that is running. */
    private static final ThreadLocal<Queue<Runnable>> TASKS = ThreadLocal.withInitial(ArrayDeque::new);

    private CallerRuns() {}

    /** Whether this thread is inside one of the tasks. */
    public static boolean isBusy() {
        return !TASKS.get().isEmpty();
    }

    @Override
    public void execute(Runnable task) {
        Queue<Runnable> tasks = TASKS.get();
        tasks.add(task);
        if (tasks.size() > 1) {
            return;
        }
        for (Runnable next = task; next != null; next = tasks.peek()) {
            try {
                next.run();
            } catch (RuntimeException | Error e) {
                // The tasks behind it are other people's, and must still run.
                LOG.error("A task failed", e);
            } finally {
                tasks.remove();
            }
        }
    }
}

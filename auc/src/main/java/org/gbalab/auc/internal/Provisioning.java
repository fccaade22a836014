package org.gbalab.auc.internal;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.gbalab.actors.internal.Futures;
import org.gbalab.auc.internal.PendingIntake.Phase;
import org.gbalab.auc.internal.PendingIntake.State;
import org.gbalab.auc.internal.SubscriberStore.Work;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.store.internal.Database;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Lets those who add, change or remove subscribers take turns, among all processes. So what an intake has checked still holds
 * when it is published. Nothing but provisioning waits for a turn.
 */
public final class Provisioning {
    private static final Logger LOG = LoggerFactory.getLogger(Provisioning.class);
    private static final Duration BETWEEN_TRIES = Duration.ofMillis(100);

    private final Database database;
    private final Duration patience;
    /** Whoever holds it knows that a pending intake is no live one of this process. It also guards the fields below. */
    private final ReentrantLock here = new ReentrantLock(true);

    private long stepsSeen = -1;
    private long seenSince;
    private String deserted = "";

    /** An intake that makes no step for as long as {@code patience} counts as deserted. If it was only slow, it fails whole. */
    Provisioning(Database database, Duration patience) {
        this.database = database;
        this.patience = patience;
    }

    /** Waits for its turn, and runs {@code work} in one transaction. */
    public <T> T change(Work<T> work) {
        record Try<R>(State state, Optional<R> result) {}
        here.lock();
        try {
            while (true) {
                Try<T> tried = transact(records -> {
                    State state = records.pendingIntake().lock();
                    return new Try<>(
                            state, state.phase() == Phase.IDLE ? Optional.of(work.on(records)) : Optional.empty());
                });
                if (tried.result().isPresent()) {
                    return tried.result().get();
                }
                if (isDeserted(tried.state())) {
                    windUp(tried.state().intake());
                } else {
                    LockSupport.parkNanos(BETWEEN_TRIES.toNanos());
                }
            }
        } finally {
            here.unlock();
        }
    }

    /** Waits for its turn, and keeps it while {@code writer} runs. What that has not published by its end is dropped. */
    public void admit(String intake, Consumer<Turn> writer) {
        here.lock();
        try {
            change(records -> {
                records.pendingIntake().enter(intake, Phase.WRITING);
                return true;
            });
            writer.accept(new Turn(intake));
            windUp(intake);
        } finally {
            here.unlock();
        }
    }

    /** Ends an intake that its writer has left: completes it if it was published, and otherwise drops it. */
    public void windUp(String intake) {
        for (boolean more = true; more; ) {
            more = transact(records -> records.pendingIntake().windUp(intake));
        }
    }

    /** A store that cannot be written now can still be read, so this does not fail. */
    void rescueWhole() {
        try {
            for (boolean more = true; more; ) {
                more = rescue();
            }
        } catch (LabException e) {
            LOG.warn("An import that was cut short cannot be ended yet: {}", e.getMessage());
        }
    }

    /** Takes a deserted intake one step towards its end. False if there is none. */
    boolean rescue() {
        if (!here.tryLock()) {
            return false;
        }
        try {
            State state = Futures.await(
                    database.submit(sql -> new Records(sql).pendingIntake().peek()));
            return state.phase() != Phase.IDLE
                    && isDeserted(state)
                    && transact(records -> records.pendingIntake().windUp(state.intake()));
        } finally {
            here.unlock();
        }
    }

    private boolean isDeserted(State state) {
        if (state.steps() != stepsSeen) {
            stepsSeen = state.steps();
            seenSince = System.nanoTime();
        }
        if (System.nanoTime() - seenSince >= patience.toNanos()) {
            deserted = state.intake();
        }
        return deserted.equals(state.intake());
    }

    private <T> T transact(Work<T> work) {
        return Futures.await(database.submitAlone(sql -> work.on(new Records(sql))));
    }

    /** What the holder of a turn may do. Each call is one transaction. */
    public final class Turn {
        private final String intake;

        private Turn(String intake) {
            this.intake = intake;
        }

        /** It sees only what is published. */
        public <T> T read(Work<T> work) {
            return step(work);
        }

        /** The IMSIs and IMPIs of {@code added} must be free, and so must the IMPIs that {@code amendments} bring. */
        public void write(List<SubscriberRow> added, List<Amendment> amendments, Instant now) {
            step(records -> {
                records.pendingIntake().write(added, amendments, now);
                return true;
            });
        }

        /** From this commit on, the intake will be completed whatever happens. Returns the first IMPIs that it has outdated. */
        public List<Impi> publish() {
            return step(records -> records.pendingIntake().publish(intake));
        }

        /** Applies the amendments that {@link #publish} has left. */
        public void complete() {
            for (boolean more = true; more; ) {
                more = transact(records -> {
                    State state = records.pendingIntake().lock();
                    return state.intake().equals(intake)
                            && state.phase() == Phase.AMENDING
                            && records.pendingIntake().windUp(intake);
                });
            }
        }

        private <T> T step(Work<T> work) {
            return transact(records -> {
                State state = records.pendingIntake().lock();
                if (!state.intake().equals(intake) || state.phase() != Phase.WRITING) {
                    throw new LabException("this process stalled, so another has dropped its import; start that again");
                }
                records.pendingIntake().enter(intake, Phase.WRITING);
                return work.on(records);
            });
        }
    }
}

package org.gbalab.auc.internal;

import java.sql.SQLException;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.LongUnaryOperator;
import org.gbalab.actors.internal.Futures;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.store.internal.Database;
import org.gbalab.store.internal.Engine;

/** The AuC's durable state. The stored SQN is always above every SQN that has been handed out. */
public final class SubscriberStore implements AutoCloseable {
    /** Runs whole or, if it throws, not at all. */
    public interface Work<T> {
        T on(Records records) throws SQLException;
    }

    private final Database database;

    /** A file may be opened only by the holder of the lab folder's lock on it. */
    public SubscriberStore(Engine engine) {
        database = Database.open(engine, Records.SCHEMA);
    }

    /** Blocks until the work is on disk. */
    public <T> T transact(Work<T> work) {
        return Futures.await(submit(work));
    }

    CompletionStage<Optional<Subscription>> find(Impi impi) {
        return submit(records -> records.find(impi));
    }

    /** Sets aside up to {@code count} values. The range is empty if the subscriber is gone or SEQ is used up. */
    CompletionStage<SeqRange> reserve(Impi impi, int count) {
        return reserve(impi, count, stored -> stored);
    }

    /**
     * Goes on from a card's verified SQN. The counter is lowered only if the card could never accept it: the one case in
     * which an SQN may be issued again (TS 33.102 6.3.5 step 5).
     */
    CompletionStage<SeqRange> resynchronise(Impi impi, Sqn sqnMs, long delta, int count) {
        return reserve(
                impi,
                count,
                stored -> stored >= sqnMs.seq() && stored + 1 - sqnMs.seq() <= delta ? stored : sqnMs.seq());
    }

    private CompletionStage<SeqRange> reserve(Impi impi, int count, LongUnaryOperator goOnFrom) {
        return submit(records -> {
            SeqRange range = records.sqnOf(impi)
                    .map(stored -> goOnFrom.applyAsLong(stored.seq()) + 1)
                    .map(first -> new SeqRange(first, Math.min(first + count, Sqn.MAX_SEQ)))
                    .orElse(SeqRange.EMPTY);
            if (!range.isEmpty()) {
                records.setSqn(impi, Sqn.of(range.end(), 0));
            }
            return range;
        });
    }

    <T> CompletionStage<T> submit(Work<T> work) {
        return database.submit(sql -> work.on(new Records(sql)));
    }

    @Override
    public void close() {
        database.close();
    }
}

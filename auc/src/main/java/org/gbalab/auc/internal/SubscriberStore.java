package org.gbalab.auc.internal;

import java.sql.SQLException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.LongUnaryOperator;
import org.gbalab.actors.internal.Futures;
import org.gbalab.net.internal.Resources;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.store.internal.Database;
import org.gbalab.store.internal.Engine;
import org.gbalab.store.internal.Sqlite;

/** The AuC's durable state. The stored SQN is always above every SQN that has been handed out. */
public final class SubscriberStore implements AutoCloseable {
    /** Runs whole or, if it throws, not at all. It may be run several times, so it must change nothing but the records. */
    public interface Work<T> {
        T on(Records records) throws SQLException;
    }

    /** A subscriber's record as it was, and the values that have now been set aside. The range is empty if SEQ is used up. */
    record Reservation(Subscription subscription, SeqRange range) {}

    /** Every transaction locks rows in the order of these tables and their keys. */
    enum Table {
        SUBSCRIBER,
        REGISTRATION,
        TERMINATION
    }

    private record Counted(Optional<Reservation> reservation, long count) {}

    /** How long another process may leave its import standing. Nobody else has a file open, so there it is no time at all. */
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    private final Resources resources = new Resources();
    private final Optional<Seal> seal;
    private final Database database;
    private final Provisioning provisioning;

    /** A file may be opened only by the holder of the lab folder's lock on it. */
    public SubscriberStore(Engine engine) {
        this(engine, engine instanceof Sqlite ? Duration.ZERO : PATIENCE);
    }

    SubscriberStore(Engine engine, Duration patience) {
        try {
            seal = engine instanceof Sqlite sqlite
                    ? Optional.of(resources.add(new Seal(sqlite.file())))
                    : Optional.empty();
            database = resources.add(Database.open(engine, AucSchema.SCHEMA));
            provisioning = new Provisioning(database, patience);
            if (engine instanceof Sqlite sqlite) {
                seal.orElseThrow().requireReached(transact(Records::reservations), sqlite.file());
                provisioning.rescueWhole();
            }
        } catch (RuntimeException e) {
            resources.close();
            throw e;
        }
    }

    /** Blocks until the work is on disk. */
    public <T> T transact(Work<T> work) {
        return Futures.await(submit(work));
    }

    /** The way to add, change or remove subscribers while others may use the store. */
    public Provisioning provisioning() {
        return provisioning;
    }

    boolean isConnected() {
        return database.isConnected();
    }

    CompletionStage<Optional<Subscription>> find(Impi impi) {
        return submit(records -> records.peek(impi));
    }

    /** Sets aside up to {@code count} values. Empty if there is no such subscriber. */
    CompletionStage<Optional<Reservation>> reserve(Impi impi, int count) {
        return reserve(impi, count, stored -> stored);
    }

    /**
     * Goes on from a card's verified SQN. The counter is lowered only if the card could never accept it: the one case in
     * which an SQN may be issued again (TS 33.102 6.3.5 step 5).
     */
    CompletionStage<Optional<Reservation>> resynchronise(Impi impi, Sqn sqnMs, long delta, int count) {
        return reserve(
                impi,
                count,
                stored -> stored >= sqnMs.seq() && stored + 1 - sqnMs.seq() <= delta ? stored : sqnMs.seq());
    }

    private CompletionStage<Optional<Reservation>> reserve(Impi impi, int count, LongUnaryOperator goOnFrom) {
        return submit(Table.SUBSCRIBER, impi.text(), records -> {
                    Optional<Reservation> reservation = records.find(impi).map(subscription -> {
                        long first = goOnFrom.applyAsLong(subscription.sqn().seq()) + 1;
                        return new Reservation(subscription, new SeqRange(first, Math.min(first + count, Sqn.MAX_SEQ)));
                    });
                    if (reservation.isEmpty() || reservation.get().range().isEmpty()) {
                        return new Counted(reservation, 0);
                    }
                    records.storeSqn(impi, Sqn.of(reservation.get().range().end(), 0));
                    return new Counted(reservation, seal.isPresent() ? records.countReservation() : 0);
                })
                .thenApply(done -> {
                    seal.filter(present -> done.count() > 0).ifPresent(present -> present.advanceTo(done.count()));
                    return done.reservation();
                });
    }

    public <T> CompletionStage<T> submit(Work<T> work) {
        return database.submit(sql -> work.on(new Records(sql)));
    }

    /** For work that writes one row. */
    @SuppressWarnings("EnumOrdinal") // The order of the tables is the point, and is never stored.
    <T> CompletionStage<T> submit(Table table, String key, Work<T> work) {
        return database.submit(table.ordinal() + key, sql -> work.on(new Records(sql)));
    }

    @Override
    public void close() {
        resources.close();
    }
}

package org.gbalab.auc.internal;

import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.LongUnaryOperator;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.store.internal.Database;
import org.gbalab.store.internal.Json;
import org.gbalab.store.internal.Schema;
import org.gbalab.store.internal.Sql;

/** The AuC's durable state. The stored SQN is always above every SQN that has been handed out. */
public final class SubscriberStore implements AutoCloseable {
    private static final Schema SCHEMA = new Schema(
            "auc",
            List.of(List.of(
                    "CREATE TABLE subscriber (imsi TEXT PRIMARY KEY, impi TEXT NOT NULL UNIQUE, sqn BIGINT NOT NULL, changed BIGINT NOT NULL, fields TEXT NOT NULL)",
                    "CREATE TABLE guss_clock (earliest BIGINT NOT NULL)",
                    "INSERT INTO guss_clock VALUES (0)")));

    private static final String SELECT = "SELECT imsi, impi, sqn, changed, fields FROM subscriber ";
    private static final Set<String> COLUMNS = Set.of("imsi", "impi", "sqn", "changed");

    private final Database database;

    /** Only the holder of the lab folder's lock on this store may open it. */
    public SubscriberStore(Path file) {
        database = Database.open(file, SCHEMA);
    }

    /** Refuses an IMSI or IMPI that is taken. */
    public void requireNew(List<Subscription> subscriptions) {
        database.call(sql -> {
            for (Subscription subscription : subscriptions) {
                requireNew(sql, subscription);
            }
            return true;
        });
    }

    /** Adds all or none. */
    public void add(List<Subscription> subscriptions, Instant now) {
        database.call(sql -> {
            long changed = Math.max(
                    now.getEpochSecond(),
                    sql.first("SELECT earliest FROM guss_clock", row -> row.getLong(1))
                            .orElse(0L));
            for (Subscription subscription : subscriptions) {
                requireNew(sql, subscription);
                String fields =
                        Json.object(subscription.write()).remove(COLUMNS).toString();
                sql.update(
                        "INSERT INTO subscriber VALUES (?, ?, ?, ?, ?)",
                        subscription.imsi().digits(),
                        subscription.impi().text(),
                        subscription.sqn().value(),
                        changed,
                        fields);
            }
            return true;
        });
    }

    private static void requireNew(Sql sql, Subscription subscription) throws SQLException {
        Optional<String> holder = sql.first(
                "SELECT imsi FROM subscriber WHERE imsi = ? OR impi = ?",
                row -> row.getString(1),
                subscription.imsi().digits(),
                subscription.impi().text());
        if (holder.isPresent()) {
            throw new BadInputException(
                    holder.get().equals(subscription.imsi().digits())
                            ? "there is already a subscriber with IMSI " + holder.get() + "; remove it first"
                            : "the IMPI " + subscription.impi() + " already belongs to IMSI " + holder.get());
        }
    }

    /** GUSS timestamps count whole seconds. One that returns within the same second must still look new to the BSF. */
    public void remove(Subscription subscription) {
        long later = subscription.changed().getEpochSecond() + 1;
        database.call(sql -> sql.update(
                        "DELETE FROM subscriber WHERE imsi = ?",
                        subscription.imsi().digits())
                + sql.update("UPDATE guss_clock SET earliest = ? WHERE earliest < ?", later, later));
    }

    public Optional<Subscription> find(Imsi imsi) {
        return database.call(sql -> sql.first(SELECT + "WHERE imsi = ?", SubscriberStore::read, imsi.digits()));
    }

    public CompletionStage<Optional<Subscription>> find(Impi impi) {
        return database.submit(sql -> sql.first(SELECT + "WHERE impi = ?", SubscriberStore::read, impi.text()));
    }

    /** At most {@code limit} subscribers, in order of IMSI, from the first after {@code after}. */
    public List<Subscription> page(String after, int limit) {
        return database.call(
                sql -> sql.query(SELECT + "WHERE imsi > ? ORDER BY imsi LIMIT ?", SubscriberStore::read, after, limit));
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
        return database.submit(sql -> {
            Optional<Sqn> stored =
                    sql.first("SELECT sqn FROM subscriber WHERE impi = ?", row -> new Sqn(row.getLong(1)), impi.text());
            if (stored.isEmpty()) {
                return SeqRange.EMPTY;
            }
            long first = goOnFrom.applyAsLong(stored.get().seq()) + 1;
            SeqRange range = new SeqRange(first, Math.min(first + count, Sqn.MAX_SEQ));
            if (!range.isEmpty()) {
                sql.update(
                        "UPDATE subscriber SET sqn = ? WHERE impi = ?",
                        Sqn.of(range.end(), 0).value(),
                        impi.text());
            }
            return range;
        });
    }

    private static Subscription read(ResultSet row) throws SQLException {
        try {
            return Subscription.read(Json.fields(Json.parse(row.getString("fields")))
                    .plus(Map.of(
                            "imsi",
                            row.getString("imsi"),
                            "impi",
                            row.getString("impi"),
                            "sqn",
                            new Sqn(row.getLong("sqn")).toString(),
                            "changed",
                            Instant.ofEpochSecond(row.getLong("changed")).toString())));
        } catch (BadInputException e) {
            throw new LabException(
                    "the AuC's record of IMSI " + row.getString("imsi") + " is damaged: " + e.getMessage(), e);
        }
    }

    @Override
    public void close() {
        database.close();
    }
}

package org.gbalab.auc.internal;

import static java.util.Objects.requireNonNull;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.internal.Text;
import org.gbalab.store.internal.Sql;

/**
 * The one intake that is being written, in transactions so short that vectors never wait long. Its new subscribers are hidden
 * and its amendments set aside, until one commit publishes it. Whoever finds it deserted can end it from what is stored here.
 * This works inside one transaction.
 */
record PendingIntake(Sql sql, Records records) {
    private static final int DROPPED_AT_ONCE = 1000;
    private static final int AMENDED_AT_ONCE = 100;
    private static final String SELECT = "SELECT intake, phase, steps, published FROM provisioning";

    /** The labels are a stored format. */
    enum Phase {
        IDLE,
        /** Its writer has the turn. Whatever is hidden or set aside is not published. */
        WRITING,
        /** It was given up, and what it wrote is being deleted. */
        DROPPING,
        /** It is published, and its amendments are being applied. */
        AMENDING
    }

    /** {@code steps} grows with each of its transactions, which shows that someone works on it. */
    record State(String intake, Phase phase, long steps, long published) {}

    private record Due(Amendment amendment, Instant made) {}

    State peek() throws SQLException {
        return sql.first(SELECT, PendingIntake::read).orElseThrow();
    }

    /** Every transaction that provisions takes this lock before any other. */
    State lock() throws SQLException {
        return sql.firstForUpdate(SELECT, PendingIntake::read).orElseThrow();
    }

    void enter(String intake, Phase phase) throws SQLException {
        sql.update("UPDATE provisioning SET intake = ?, phase = ?, steps = steps + 1", intake, Text.label(phase));
    }

    void write(List<SubscriberRow> added, List<Amendment> amendments, Instant now) throws SQLException {
        records.insert(added, now, peek().published() + 1);
        sql.insertAll(
                "INSERT INTO amendment VALUES (...)",
                amendments,
                each -> List.of(
                        each.row().imsi(),
                        each.row().impi(),
                        each.row().sqn(),
                        each.row().fields(),
                        each.rewrites() ? 1 : 0,
                        each.lowers() ? 1 : 0,
                        now.getEpochSecond()));
    }

    /** The first amendments take effect in the same commit. Returns the IMPIs that those subscribers had. */
    List<Impi> publish(String intake) throws SQLException {
        sql.update("UPDATE provisioning SET published = published + 1");
        return amend(intake);
    }

    /** Takes the intake one step towards its end, which is to be dropped unless it is published. False if it had ended. */
    boolean windUp(String intake) throws SQLException {
        State state = lock();
        if (!state.intake().equals(intake) || state.phase() == Phase.IDLE) {
            return false;
        }
        if (state.phase() == Phase.AMENDING) {
            amend(intake);
        } else {
            boolean any = records.dropUnpublished(DROPPED_AT_ONCE)
                    || !take(DROPPED_AT_ONCE).isEmpty();
            enter(intake, any ? Phase.DROPPING : Phase.IDLE);
        }
        return true;
    }

    private List<Impi> amend(String intake) throws SQLException {
        Map<String, Due> due = take(AMENDED_AT_ONCE);
        List<Impi> impis = sql
                .queryAmong(
                        "SELECT impi FROM subscriber WHERE imsi IN (...)",
                        row -> row.getString(1),
                        List.copyOf(due.keySet()))
                .stream()
                .sorted()
                .map(Impi::new)
                .toList();
        // All of them are locked before any registration, and in the order in which reservations lock them.
        List<Subscription> locked = new ArrayList<>();
        for (Impi impi : impis) {
            records.find(impi).ifPresent(locked::add);
        }
        for (Subscription old : locked) {
            Due change = requireNonNull(due.get(old.imsi().digits()));
            change.amendment().applyTo(old, records, change.made());
        }
        enter(intake, due.size() == AMENDED_AT_ONCE ? Phase.AMENDING : Phase.WRITING);
        return impis;
    }

    /** Takes some amendments out of their table, by IMSI. */
    private Map<String, Due> take(int limit) throws SQLException {
        Map<String, Due> due = new HashMap<>();
        sql.query(
                        "SELECT imsi, impi, sqn, fields, rewrites, lowers, made FROM amendment ORDER BY imsi LIMIT ?",
                        row -> new Due(
                                new Amendment(
                                        SubscriberRow.read(row),
                                        row.getInt("rewrites") == 1,
                                        row.getInt("lowers") == 1),
                                Instant.ofEpochSecond(row.getLong("made"))),
                        limit)
                .forEach(each -> due.put(each.amendment().row().imsi(), each));
        sql.updateAmong("DELETE FROM amendment WHERE imsi IN (...)", List.copyOf(due.keySet()));
        return due;
    }

    private static State read(ResultSet row) throws SQLException {
        return new State(row.getString(1), Text.choice(Phase.class, row.getString(2)), row.getLong(3), row.getLong(4));
    }
}

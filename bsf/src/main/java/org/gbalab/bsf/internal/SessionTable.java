package org.gbalab.bsf.internal;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.Rand;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.Ks;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.xml.Uss;
import org.gbalab.store.internal.Schema;
import org.gbalab.store.internal.Sql;

/** The table {@code session}, inside one transaction. It has one row for each subscriber, so a new Ks overwrites the old. */
record SessionTable(Sql sql) {
    /** Times are microseconds since 1970. A row whose Ks has expired keeps only its TMPI, and has no {@code expires}. */
    static final Schema SCHEMA = new Schema(
            "bsf",
            List.of(List.of(
                    "CREATE TABLE session (impi TEXT PRIMARY KEY, begun BIGINT NOT NULL, btid TEXT, rand TEXT, ks TEXT, gba TEXT, uss TEXT, created BIGINT, expires BIGINT, tmpi TEXT NOT NULL, tmpi_expires BIGINT NOT NULL)",
                    "CREATE INDEX session_btid ON session (btid)",
                    "CREATE INDEX session_tmpi ON session (tmpi) WHERE tmpi <> ''",
                    "CREATE INDEX session_expires ON session (expires) WHERE expires IS NOT NULL",
                    "CREATE INDEX session_spent ON session (tmpi_expires) WHERE expires IS NULL")));

    private static final String SELECT = "SELECT impi, btid, rand, ks, gba, uss, created, expires FROM session ";

    /** As {@link Sessions#keep}. */
    Optional<Instant> put(Session session, Optional<IssuedTmpi> tmpi, Instant begun) throws SQLException {
        int written = sql.update(
                """
                INSERT INTO session VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT (impi) DO UPDATE SET
                  begun = excluded.begun, btid = excluded.btid, rand = excluded.rand, ks = excluded.ks, gba = excluded.gba,
                  uss = excluded.uss, created = excluded.created, expires = excluded.expires, tmpi = excluded.tmpi,
                  tmpi_expires = excluded.tmpi_expires
                WHERE session.begun < excluded.begun
                """,
                session.impi().text(),
                micros(begun),
                session.btid().text(),
                session.rand().octets().toHex(),
                session.ks().octets().toHex(),
                session.mode().name(),
                session.ussList().isEmpty()
                        ? ""
                        : Uss.encodeList(session.ussList()).toText(),
                micros(session.created()),
                micros(session.expires()),
                tmpi.map(IssuedTmpi::text).orElse(""),
                micros(tmpi.map(IssuedTmpi::expires).orElse(Instant.EPOCH)));
        return written > 0
                ? Optional.empty()
                : sql.first(
                        "SELECT begun FROM session WHERE impi = ?",
                        row -> time(row, "begun"),
                        session.impi().text());
    }

    /** Two subscribers can share a B-TID only if an HSS has repeated a RAND. The later has it then. */
    Optional<Session> find(Btid btid, Instant now) throws SQLException {
        return sql.first(SELECT + "WHERE btid = ? ORDER BY created DESC LIMIT 1", SessionTable::read, btid.text())
                .filter(session -> now.isBefore(session.expires()));
    }

    Optional<Impi> ownerOf(String tmpi, Instant now) throws SQLException {
        // PostgreSQL refuses a NUL in text, and with it every request that shares the transaction.
        return tmpi.indexOf('\0') >= 0
                ? Optional.empty()
                : sql.first(
                        "SELECT impi FROM session WHERE tmpi = ? AND tmpi <> '' AND tmpi_expires > ?",
                        row -> new Impi(row.getString(1)),
                        tmpi,
                        micros(now));
    }

    /** Erases up to {@code limit} expired keys, and deletes as many rows with nothing left. Returns whether there may be more. */
    boolean sweep(Instant now, int limit) throws SQLException {
        long time = micros(now);
        List<String> due = new ArrayList<>(
                sql.query("SELECT impi FROM session WHERE expires <= ? LIMIT ?", row -> row.getString(1), time, limit));
        due.addAll(sql.query(
                "SELECT impi FROM session WHERE expires IS NULL AND tmpi_expires <= ? LIMIT ?",
                row -> row.getString(1),
                time,
                limit));
        // All writers lock rows in this order. Each condition is tested again, since a new run may have come between.
        Collections.sort(due);
        for (String impi : due) {
            if (sql.update(
                            "DELETE FROM session WHERE impi = ? AND COALESCE(expires, 0) <= ? AND tmpi_expires <= ?",
                            impi,
                            time,
                            time)
                    == 0) {
                sql.update(
                        "UPDATE session SET btid = NULL, rand = NULL, ks = NULL, gba = NULL, uss = NULL, created = NULL, expires = NULL WHERE impi = ? AND expires <= ?",
                        impi,
                        time);
            }
        }
        return due.size() >= limit;
    }

    Bsf.Census census(List<Impi> impis, int limit, Instant now) throws SQLException {
        long time = micros(now);
        List<Session> found = new ArrayList<>();
        long count;
        if (impis.isEmpty()) {
            found.addAll(sql.query(
                    SELECT + "WHERE expires > ? ORDER BY expires DESC LIMIT ?", SessionTable::read, time, limit));
            count = sql.first("SELECT COUNT(*) FROM session WHERE expires > ?", row -> row.getLong(1), time)
                    .orElseThrow();
        } else {
            for (Impi impi : Set.copyOf(impis)) {
                found.addAll(
                        sql.query(SELECT + "WHERE impi = ? AND expires > ?", SessionTable::read, impi.text(), time));
            }
            count = found.size();
        }
        return new Bsf.Census(
                count, found.stream().limit(limit).map(Session::withoutKey).toList(), true);
    }

    private static Session read(ResultSet row) throws SQLException {
        String uss = row.getString("uss");
        try {
            return new Session(
                    new Impi(row.getString("impi")),
                    new Btid(row.getString("btid")),
                    new Rand(Octets.hex(row.getString("rand"))),
                    new Ks(Octets.hex(row.getString("ks"))),
                    Text.choice(GbaMode.class, row.getString("gba")),
                    uss.isEmpty() ? List.of() : Uss.parseList(Octets.utf8(uss)),
                    time(row, "created"),
                    time(row, "expires"));
        } catch (BadInputException e) {
            // Its message might quote the key.
            throw new LabException(
                    "the stored session of " + row.getString("impi") + " is damaged; a new bootstrap replaces it");
        }
    }

    private static long micros(Instant time) {
        return time.getEpochSecond() * 1_000_000 + time.getNano() / 1000;
    }

    private static Instant time(ResultSet row, String column) throws SQLException {
        return Instant.EPOCH.plus(row.getLong(column), ChronoUnit.MICROS);
    }
}

package org.gbalab.auc.internal;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.diameter.Identity;
import org.gbalab.store.internal.Sql;

/** Which S-CSCF serves whom, and which ones have yet to hear that a user is gone. It works inside one transaction. */
record Registrations(Sql sql) {
    private static final String SELECT = "SELECT server, host, realm, state, impi FROM registration ";

    /** Puts first the row that a call should follow. */
    private static final String BEST_FIRST =
            " ORDER BY CASE state WHEN 'registered' THEN 0 WHEN 'unregistered' THEN 1 ELSE 2 END, impi LIMIT 1";

    /** An RTR that is still to be sent. */
    record Termination(Identity peer, Impi impi, String impu, int tries) {}

    Optional<Assignment> of(Impi impi) throws SQLException {
        return sql.first(SELECT + "WHERE impi = ?", Registrations::read, impi.text());
    }

    /** Under either of the subscriber's IMPIs. */
    Optional<Assignment> of(Imsi imsi) throws SQLException {
        return sql.first(SELECT + "WHERE imsi = ?" + BEST_FIRST, Registrations::read, imsi.digits());
    }

    /** One of those who have this public identity, in its canonical form, and an S-CSCF. */
    Optional<Impi> servedUserOf(String impu) throws SQLException {
        return sql.first(
                "SELECT impi FROM public_identity JOIN registration ON registration.imsi = public_identity.imsi WHERE impu = ?"
                        + BEST_FIRST,
                row -> new Impi(row.getString(1)),
                impu);
    }

    void set(Records.Owner user, Optional<Assignment> assignment) throws SQLException {
        String impi = user.impi().text();
        if (assignment.isEmpty()) {
            sql.update("DELETE FROM registration WHERE impi = ?", impi);
            return;
        }
        Assignment held = assignment.get();
        sql.update(
                "INSERT INTO registration VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT (impi) DO UPDATE SET server = excluded.server, state = excluded.state, imsi = excluded.imsi, host = excluded.host, realm = excluded.realm",
                impi,
                held.server(),
                Text.label(held.state()),
                user.subscription().imsi().digits(),
                held.peer().host(),
                Text.printable(held.peer().realm()));
        if (held.state() == Assignment.State.REGISTERED) {
            // The user is back, and a late RTR would end the new registration.
            forgetTermination(held.peer().host(), user.impi());
        }
    }

    /** Ends the subscriber's registrations, except those under the IMPIs that it keeps. */
    void terminate(Subscription subscription, List<Impi> kept) throws SQLException {
        List<Map.Entry<Impi, Assignment>> rows = sql.query(
                SELECT + "WHERE imsi = ?",
                row -> Map.entry(new Impi(row.getString("impi")), read(row)),
                subscription.imsi().digits());
        for (Map.Entry<Impi, Assignment> row : rows) {
            Impi impi = row.getKey();
            if (kept.contains(impi)) {
                continue;
            }
            set(new Records.Owner(impi, subscription), Optional.empty());
            if (row.getValue().state() != Assignment.State.PENDING) {
                Identity peer = row.getValue().peer();
                sql.update(
                        "INSERT INTO termination VALUES (?, ?, ?, ?, 0) ON CONFLICT DO NOTHING",
                        peer.host(),
                        impi.text(),
                        peer.realm(),
                        subscription.imsProfile(impi).usable().get(0));
            }
        }
    }

    /** Some of those for each S-CSCF that can be reached. */
    List<Termination> terminations(Predicate<String> reachable) throws SQLException {
        List<Termination> due = new ArrayList<>();
        for (String host : sql.query("SELECT DISTINCT host FROM termination", row -> row.getString(1))) {
            if (reachable.test(host)) {
                due.addAll(sql.query(
                        "SELECT realm, impi, impu, tries FROM termination WHERE host = ? LIMIT 100",
                        row -> new Termination(
                                new Identity(host, row.getString(1)),
                                new Impi(row.getString(2)),
                                row.getString(3),
                                row.getInt(4)),
                        host));
            }
        }
        return due;
    }

    void countTry(Termination due) throws SQLException {
        sql.update(
                "UPDATE termination SET tries = tries + 1 WHERE host = ? AND impi = ?",
                due.peer().host(),
                due.impi().text());
    }

    void forgetTermination(String host, Impi impi) throws SQLException {
        sql.update("DELETE FROM termination WHERE host = ? AND impi = ?", host, impi.text());
    }

    private static Assignment read(ResultSet row) throws SQLException {
        return new Assignment(
                row.getString("server"),
                new Identity(row.getString("host"), row.getString("realm")),
                Text.choice(Assignment.State.class, row.getString("state")));
    }
}

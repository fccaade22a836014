package org.gbalab.auc.internal;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.sip.PublicIdentity;
import org.gbalab.store.internal.Sql;

/** The AuC's records, inside one transaction. A record that is looked up stays locked, so that a new SQN rests on the latest. */
public final class Records {
    /** The rows of an import are of a later edition than the published one, until the whole import is in. */
    private static final String PUBLISHED = "edition <= (SELECT published FROM provisioning)";

    private static final String SELECT =
            "SELECT imsi, impi, sqn, changed, fields, sqn_check FROM subscriber WHERE " + PUBLISHED + " AND ";

    private final Sql sql;

    Records(Sql sql) {
        this.sql = sql;
    }

    public Optional<Subscription> find(Imsi imsi) throws SQLException {
        return sql.firstForUpdate(SELECT + "imsi = ?", Records::read, imsi.digits());
    }

    public Optional<Subscription> find(Impi impi) throws SQLException {
        return sql.firstForUpdate(SELECT + "impi = ?", Records::read, impi.text());
    }

    /** The subscriber with this IMPI or, failing that, the one for whose USIM an ME derives it (TS 23.003 13.3). */
    public Optional<Subscription> resolve(Impi impi) throws SQLException {
        Optional<Subscription> own = peek(impi);
        Optional<Imsi> imsi = Subscription.imsiIn(impi);
        return own.isPresent() || imsi.isEmpty()
                ? own
                : sql.first(SELECT + "imsi = ?", Records::read, imsi.get().digits())
                        .filter(subscription -> subscription.derivedImpi().equals(impi));
    }

    /** Without the lock. */
    public Optional<Subscription> peek(Imsi imsi) throws SQLException {
        return sql.first(SELECT + "imsi = ?", Records::read, imsi.digits());
    }

    /** Those that have one of these IMSIs, without the lock. */
    public List<Subscription> withImsis(List<String> imsis) throws SQLException {
        return sql.queryAmong(SELECT + "imsi IN (...)", Records::read, imsis);
    }

    /** The IMSI that each of these IMPIs belongs to, if to any. */
    public Map<String, String> holdersOf(List<String> impis) throws SQLException {
        return sql
                .queryAmong(
                        "SELECT impi, imsi FROM subscriber WHERE " + PUBLISHED + " AND impi IN (...)",
                        row -> Map.entry(row.getString(1), row.getString(2)),
                        impis)
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    /** Without the lock, for which members of a cluster would wait on each other. */
    public Optional<Subscription> peek(Impi impi) throws SQLException {
        return sql.first(SELECT + "impi = ?", Records::read, impi.text());
    }

    /** At most {@code limit} subscribers, in order of IMSI, from the first after {@code after}. */
    public List<Subscription> page(String after, int limit) throws SQLException {
        return sql.query(SELECT + "imsi > ? ORDER BY imsi LIMIT ?", Records::read, after, limit);
    }

    /** Its IMSI and IMPI must be free. */
    public void add(Subscription subscription, Instant now) throws SQLException {
        insert(List.of(SubscriberRow.of(subscription)), now, 0);
    }

    void insert(List<SubscriberRow> rows, Instant now, long edition) throws SQLException {
        long changed = Math.max(
                now.getEpochSecond(),
                sql.first("SELECT earliest FROM guss_clock", row -> row.getLong(1))
                        .orElse(0L));
        sql.insertAll(
                "INSERT INTO subscriber VALUES (...)",
                rows,
                row -> List.of(
                        row.imsi(),
                        row.impi(),
                        row.sqn(),
                        changed,
                        row.fields(),
                        SubscriberRow.check(row.impi(), row.sqn()),
                        edition));
        sql.insertAll(
                "INSERT INTO public_identity VALUES (...) ON CONFLICT DO NOTHING",
                rows.stream()
                        .flatMap(row -> row.identities().stream().map(impu -> List.of(impu, row.imsi())))
                        .toList(),
                row -> row);
    }

    /** Deletes up to {@code limit} rows that were never published, and returns whether there were any. */
    boolean dropUnpublished(int limit) throws SQLException {
        List<SubscriberRow> rows = sql.query(
                "SELECT imsi, impi, sqn, fields FROM subscriber WHERE edition > 0 AND edition > (SELECT published FROM provisioning) ORDER BY edition LIMIT ?",
                SubscriberRow::read,
                limit);
        sql.updateAmong(
                "DELETE FROM subscriber WHERE imsi IN (...)",
                rows.stream().map(SubscriberRow::imsi).toList());
        for (SubscriberRow row : rows) {
            deleteIdentities(row);
        }
        return !rows.isEmpty();
    }

    /** Its S-CSCFs are to be told. */
    public void remove(Subscription subscription) throws SQLException {
        delete(subscription);
        registrations().terminate(subscription, List.of());
    }

    /** The IMSI stays, and with it the registration of each IMPI that stays. */
    public void replace(Subscription old, Subscription replacement, Instant now) throws SQLException {
        delete(old);
        add(replacement, now);
        registrations().terminate(old, List.of(replacement.impi(), replacement.derivedImpi()));
    }

    /** GUSS timestamps count whole seconds. One that returns within the same second must still look new to the BSF. */
    private void delete(Subscription subscription) throws SQLException {
        sql.update("DELETE FROM subscriber WHERE imsi = ?", subscription.imsi().digits());
        deleteIdentities(SubscriberRow.of(subscription));
        changes().add(subscription.impi());
        long later = subscription.changed().getEpochSecond() + 1;
        sql.update("UPDATE guss_clock SET earliest = ? WHERE earliest < ?", later, later);
    }

    /** As a user asks for it. Whichever AuC has a range for this subscriber is to drop that. */
    public void setSqn(Impi impi, Sqn sqn) throws SQLException {
        storeSqn(impi, sqn);
        changes().add(impi);
    }

    void storeSqn(Impi impi, Sqn sqn) throws SQLException {
        sql.update(
                "UPDATE subscriber SET sqn = ?, sqn_check = ? WHERE impi = ?",
                sqn.value(),
                SubscriberRow.check(impi.text(), sqn.value()),
                impi.text());
    }

    /** How many there have ever been, for the {@link Seal}. */
    long reservations() throws SQLException {
        return sql.first("SELECT total FROM reservations", row -> row.getLong(1))
                .orElse(0L);
    }

    long countReservation() throws SQLException {
        sql.update("UPDATE reservations SET total = total + 1");
        return reservations();
    }

    ChangeLog changes() {
        return new ChangeLog(sql);
    }

    PendingIntake pendingIntake() {
        return new PendingIntake(sql, this);
    }

    Registrations registrations() {
        return new Registrations(sql);
    }

    /** Whose a public identity is. Of several who share it, one with an S-CSCF comes first. */
    Optional<Owner> ownerOf(String impu) throws SQLException {
        // PostgreSQL refuses a NUL in text, and with it every request that shares the commit.
        if (impu.indexOf('\0') >= 0) {
            return Optional.empty();
        }
        String canonical = PublicIdentity.canonical(impu);
        Optional<Impi> temporary = Subscription.impiBehind(canonical);
        Optional<Subscription> own = temporary.isPresent() ? resolve(temporary.get()) : Optional.empty();
        if (own.isPresent()) {
            return Optional.of(new Owner(temporary.get(), own.get()));
        }
        Optional<Impi> served = registrations().servedUserOf(canonical);
        if (served.isPresent()) {
            return resolve(served.get()).map(subscription -> new Owner(served.get(), subscription));
        }
        return sql.first(
                        SELECT
                                + "imsi = (SELECT MIN(imsi) FROM public_identity JOIN subscriber USING (imsi) WHERE impu = ? AND "
                                + PUBLISHED + ")",
                        Records::read,
                        canonical)
                .map(subscription -> new Owner(subscription.impi(), subscription));
    }

    /** A subscriber, under one of its two IMPIs. */
    record Owner(Impi impi, Subscription subscription) {}

    private void deleteIdentities(SubscriberRow row) throws SQLException {
        for (String impu : row.identities()) {
            sql.update("DELETE FROM public_identity WHERE impu = ? AND imsi = ?", impu, row.imsi());
        }
    }

    private static Subscription read(ResultSet row) throws SQLException {
        try {
            // A record from format 1 has no check until its SQN first moves.
            if (row.getObject("sqn_check") != null
                    && row.getLong("sqn_check")
                            != SubscriberRow.check(String.valueOf(row.getString("impi")), row.getLong("sqn"))) {
                throw new BadInputException("its SQN does not match its checksum; restore the store from a backup");
            }
            return SubscriberRow.read(row).toSubscription(Instant.ofEpochSecond(row.getLong("changed")));
        } catch (BadInputException e) {
            throw new LabException(
                    "the AuC's record of IMSI " + row.getString("imsi") + " is damaged: " + e.getMessage(), e);
        }
    }
}

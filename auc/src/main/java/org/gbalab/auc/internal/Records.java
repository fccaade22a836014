package org.gbalab.auc.internal;

import static org.gbalab.protocol.internal.subscriber.Attributes.CHANGED;
import static org.gbalab.protocol.internal.subscriber.Attributes.IMPI;
import static org.gbalab.protocol.internal.subscriber.Attributes.IMSI;
import static org.gbalab.protocol.internal.subscriber.Attributes.SQN;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.zip.CRC32;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.sip.PublicIdentity;
import org.gbalab.protocol.internal.subscriber.SubscriberData;
import org.gbalab.store.internal.Json;
import org.gbalab.store.internal.Sql;

/** The AuC's records, inside one transaction. A record that is looked up stays locked, so that a new SQN rests on the latest. */
public final class Records {
    private static final String SELECT = "SELECT imsi, impi, sqn, changed, fields, sqn_check FROM subscriber ";
    private static final Set<String> COLUMNS = Set.of(IMSI.name(), IMPI.name(), SQN.name(), CHANGED.name());

    private final Sql sql;

    Records(Sql sql) {
        this.sql = sql;
    }

    public Optional<Subscription> find(Imsi imsi) throws SQLException {
        return sql.firstForUpdate(SELECT + "WHERE imsi = ?", Records::read, imsi.digits());
    }

    public Optional<Subscription> find(Impi impi) throws SQLException {
        return sql.firstForUpdate(SELECT + "WHERE impi = ?", Records::read, impi.text());
    }

    /** The subscriber with this IMPI or, failing that, the one for whose USIM an ME derives it (TS 23.003 13.3). */
    public Optional<Subscription> resolve(Impi impi) throws SQLException {
        Optional<Subscription> own = peek(impi);
        Optional<Imsi> imsi = Subscription.imsiIn(impi);
        return own.isPresent() || imsi.isEmpty()
                ? own
                : sql.first(SELECT + "WHERE imsi = ?", Records::read, imsi.get().digits())
                        .filter(subscription -> subscription.derivedImpi().equals(impi));
    }

    /** Without the lock. */
    public Optional<Subscription> peek(Imsi imsi) throws SQLException {
        return sql.first(SELECT + "WHERE imsi = ?", Records::read, imsi.digits());
    }

    void lockClock() throws SQLException {
        sql.firstForUpdate("SELECT earliest FROM guss_clock", row -> true);
    }

    /** Without the lock, for which members of a cluster would wait on each other. */
    public Optional<Subscription> peek(Impi impi) throws SQLException {
        return sql.first(SELECT + "WHERE impi = ?", Records::read, impi.text());
    }

    /** At most {@code limit} subscribers, in order of IMSI, from the first after {@code after}. */
    public List<Subscription> page(String after, int limit) throws SQLException {
        return sql.query(SELECT + "WHERE imsi > ? ORDER BY imsi LIMIT ?", Records::read, after, limit);
    }

    /** Its IMSI and IMPI must be free. */
    public void add(Subscription subscription, Instant now) throws SQLException {
        sql.update(
                "INSERT INTO subscriber SELECT ?, ?, ?, CASE WHEN earliest > ? THEN earliest ELSE ? END, ?, ? FROM guss_clock",
                subscription.imsi().digits(),
                subscription.impi().text(),
                subscription.sqn().value(),
                now.getEpochSecond(),
                now.getEpochSecond(),
                Json.object(subscription.write()).remove(COLUMNS).toString(),
                check(subscription.impi().text(), subscription.sqn().value()));
        forEachIdentity(subscription, AucSchema.ADD_IDENTITY);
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
        forEachIdentity(subscription, "DELETE FROM public_identity WHERE impu = ? AND imsi = ?");
        long later = subscription.changed().getEpochSecond() + 1;
        sql.update("UPDATE guss_clock SET earliest = ? WHERE earliest < ?", later, later);
    }

    public void setSqn(Impi impi, Sqn sqn) throws SQLException {
        sql.update(
                "UPDATE subscriber SET sqn = ?, sqn_check = ? WHERE impi = ?",
                sqn.value(),
                check(impi.text(), sqn.value()),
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

    /** SQLite has no checksums, and a flipped bit could lower an SQN. This is a stored format. */
    private static long check(String impi, long sqn) {
        CRC32 crc = new CRC32();
        crc.update(
                Octets.join(Octets.utf8(impi), Octets.ofNumber(sqn, Long.BYTES)).toArray());
        return crc.getValue();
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
                        SELECT + "WHERE imsi = (SELECT MIN(imsi) FROM public_identity WHERE impu = ?)",
                        Records::read,
                        canonical)
                .map(subscription -> new Owner(subscription.impi(), subscription));
    }

    /** A subscriber, under one of its two IMPIs. */
    record Owner(Impi impi, Subscription subscription) {}

    /** Runs {@code statement} with each of a subscriber's listed public identities, and the IMSI. */
    private void forEachIdentity(Subscription subscription, String statement) throws SQLException {
        for (String impu : subscription.gba().impus()) {
            sql.update(
                    statement,
                    PublicIdentity.canonical(impu),
                    subscription.imsi().digits());
        }
    }

    private static Subscription read(ResultSet row) throws SQLException {
        try {
            // A record from format 1 has no check until its SQN first moves.
            if (row.getObject("sqn_check") != null
                    && row.getLong("sqn_check") != check(String.valueOf(row.getString("impi")), row.getLong("sqn"))) {
                throw new BadInputException("its SQN does not match its checksum; restore the store from a backup");
            }
            return Subscription.of(SubscriberData.read(Json.fields(Json.parse(row.getString("fields")))
                            .plus(Map.of(IMSI.name(), row.getString("imsi"), IMPI.name(), row.getString("impi"))))
                    .with(SQN, new Sqn(row.getLong("sqn")))
                    .with(CHANGED, Instant.ofEpochSecond(row.getLong("changed"))));
        } catch (BadInputException e) {
            throw new LabException(
                    "the AuC's record of IMSI " + row.getString("imsi") + " is damaged: " + e.getMessage(), e);
        }
    }
}

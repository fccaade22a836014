package org.gbalab.store.internal;

import static java.util.Objects.requireNonNull;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import org.gbalab.protocol.BadInputException;

/** A PostgreSQL database, which several processes may write to. */
public record Postgres(String url, String user, String password) implements Engine {
    /** Any number that other users of the database are unlikely to lock. */
    private static final long SCHEMA_LOCK = 0x6762616C6162L;

    /** A process that is frozen or cut off holds its rows for this long. One that was only slow runs its work again. */
    private static final int SILENCE_SECONDS = 3;

    /** Long enough to wait for the rows of two silent processes in turn. */
    private static final int ANSWER_SECONDS = 2 * SILENCE_SECONDS + 1;

    private static final String SILENT_TOO_LONG = "25P03";
    private static final Set<String> MAY_RETRY = Set.of("40001", "40P01", SILENT_TOO_LONG);

    public Postgres {
        if (!url.startsWith("jdbc:postgresql:") || org.postgresql.Driver.parseURL(url, null) == null) {
            throw new BadInputException("a database's URL has the form jdbc:postgresql://host:5432/name");
        }
    }

    @Override
    public Connection connect() throws SQLException {
        Properties options = new Properties();
        options.putAll(Map.of(
                "user",
                user,
                "password",
                password,
                "ApplicationName",
                "gbalab",
                "connectTimeout",
                "3",
                "socketTimeout",
                Integer.toString(ANSWER_SECONDS),
                "tcpKeepAlive",
                "true",
                // The detail of an error would repeat the row, with its keys.
                "logServerErrorDetail",
                "false",
                // A commit must be on disk whatever the server's default. A server that is stuck sending is not idle.
                "options",
                "-c synchronous_commit=on -c idle_in_transaction_session_timeout=" + SILENCE_SECONDS
                        + "s -c tcp_user_timeout=" + SILENCE_SECONDS + "s"));
        return requireNonNull(new org.postgresql.Driver().connect(url, options));
    }

    @Override
    public String begin() {
        return "BEGIN ISOLATION LEVEL READ COMMITTED";
    }

    @Override
    public String beginReading() {
        return begin();
    }

    @Override
    public String forUpdate() {
        return " FOR UPDATE";
    }

    @Override
    public void lockSchema(Sql sql) throws SQLException {
        sql.query("SELECT pg_advisory_xact_lock(?)", row -> true, SCHEMA_LOCK);
    }

    @Override
    public void planAfresh(Sql sql) throws SQLException {
        sql.update("SET LOCAL plan_cache_mode = force_custom_plan");
    }

    /** The classes "connection exception" and "operator intervention", and a session that the server has ended. */
    @Override
    public boolean isAway(SQLException failure) {
        String state = String.valueOf(failure.getSQLState());
        return (state.startsWith("08") && !state.equals("08004"))
                || state.startsWith("57")
                || state.equals(SILENT_TOO_LONG);
    }

    /** A serialization failure, a deadlock, or too long a silence. */
    @Override
    public boolean mayRetry(SQLException failure) {
        return MAY_RETRY.contains(String.valueOf(failure.getSQLState()));
    }

    @Override
    public Optional<String> transactionId(Sql sql) throws SQLException {
        return sql.first(
                "SELECT id FROM txid_current_if_assigned() AS id WHERE id IS NOT NULL", row -> row.getString(1));
    }

    /** A transaction whose COMMIT never arrived stays in progress until the server tires of its silence. */
    @Override
    public boolean wasCommitted(Sql sql, String transactionId) throws SQLException {
        for (int tenths = 0; tenths < 10 * ANSWER_SECONDS; tenths++) {
            String status = sql.first(
                            "SELECT COALESCE(txid_status(CAST(? AS BIGINT)), '')",
                            row -> row.getString(1),
                            transactionId)
                    .orElse("");
            if (status.equals("committed") || status.equals("aborted")) {
                return status.equals("committed");
            }
            sql.query("SELECT pg_sleep(0.1)", row -> true);
        }
        throw new SQLException("the transaction has not ended");
    }

    @Override
    public String remedy(SQLException failure) {
        return isAway(failure)
                ? "the server does not answer; start it"
                : "check the database's name, the user, the password and the server's log";
    }

    /** Without the URL's parameters, which may hold a password. */
    @Override
    public String toString() {
        return url.replaceFirst("\\?.*", "");
    }
}

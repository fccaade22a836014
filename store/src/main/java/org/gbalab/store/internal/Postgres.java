package org.gbalab.store.internal;

import static java.util.Objects.requireNonNull;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import java.util.Properties;
import org.gbalab.protocol.BadInputException;

/** A PostgreSQL database, which several processes may write to. */
public record Postgres(String url, String user, String password) implements Engine {
    /** Any number that other users of the database are unlikely to lock. */
    private static final long SCHEMA_LOCK = 0x6762616C6162L;

    public Postgres {
        if (!url.startsWith("jdbc:postgresql:") || org.postgresql.Driver.parseURL(url, null) == null) {
            throw new BadInputException("a database's URL has the form jdbc:postgresql://host:5432/name");
        }
    }

    @Override
    public Connection connect() throws SQLException {
        Properties options = new Properties();
        options.putAll(Map.of(
                "user", user,
                "password", password,
                "ApplicationName", "gbalab",
                "connectTimeout", "3",
                "socketTimeout", "20",
                "tcpKeepAlive", "true",
                // The detail of an error would repeat the row, with its keys.
                "logServerErrorDetail", "false",
                // A commit must be on disk whatever the server's default, and a writer that was cut off must let its
                // rows go.
                "options", "-c synchronous_commit=on -c idle_in_transaction_session_timeout=15s"));
        return requireNonNull(new org.postgresql.Driver().connect(url, options));
    }

    @Override
    public String begin() {
        return "BEGIN ISOLATION LEVEL READ COMMITTED";
    }

    @Override
    public String forUpdate() {
        return " FOR UPDATE";
    }

    @Override
    public void lockSchema(Sql sql) throws SQLException {
        sql.query("SELECT pg_advisory_xact_lock(?)", row -> true, SCHEMA_LOCK);
    }

    /** The classes "connection exception" and "operator intervention". */
    @Override
    public boolean isAway(SQLException failure) {
        String state = String.valueOf(failure.getSQLState());
        return (state.startsWith("08") && !state.equals("08004")) || state.startsWith("57");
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

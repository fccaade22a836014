package org.gbalab.store.internal;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;

/** A file. A transaction holds the whole of it, so nothing else needs a lock. */
public record Sqlite(Path file) implements Engine {
    @Override
    public Connection connect() throws SQLException {
        SqliteLibrary.load();
        PrivateFiles.touch(file);
        Properties options = new Properties();
        options.putAll(
                Map.of("journal_mode", "WAL", "synchronous", "FULL", "busy_timeout", "30000", "secure_delete", "true"));
        // The driver would otherwise follow each INSERT with a query of its own.
        options.put("jdbc.get_generated_keys", "false");
        return org.sqlite.JDBC.createConnection(
                "jdbc:sqlite:" + file.toAbsolutePath().toUri(), options);
    }

    @Override
    public String begin() {
        return "BEGIN IMMEDIATE";
    }

    @Override
    public String beginReading() {
        return "BEGIN DEFERRED";
    }

    @Override
    public String forUpdate() {
        return "";
    }

    @Override
    public void lockSchema(Sql sql) {}

    @Override
    public void planAfresh(Sql sql) {}

    @Override
    public boolean isAway(SQLException failure) {
        return false;
    }

    @Override
    public boolean mayRetry(SQLException failure) {
        return false;
    }

    @Override
    public Optional<String> transactionId(Sql sql) {
        return Optional.empty();
    }

    @Override
    public boolean wasCommitted(Sql sql, String transactionId) throws SQLException {
        throw new SQLException("SQLite keeps no record of transactions");
    }

    @Override
    public String remedy(SQLException failure) {
        return switch (failure.getErrorCode() & 0xFF) {
            case 5 -> "another process has kept it busy for 30 s; stop that process";
            case 11, 26 -> "it is damaged or is not a gbalab store; restore it from a backup";
            case 13 -> "the disk is full; free some space";
            default -> "check the disk's free space and the file's permissions";
        };
    }

    @Override
    public String toString() {
        return file.toString();
    }
}

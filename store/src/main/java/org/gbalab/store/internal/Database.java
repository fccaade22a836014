package org.gbalab.store.internal;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import org.gbalab.protocol.LabException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An SQLite file behind a thread of its own. Work runs in the order it was submitted, and its stage completes only when
 * it is on disk. All work that is waiting shares one commit, and so one fsync.
 */
public final class Database implements AutoCloseable {
    /** Runs whole or, if it throws, not at all. */
    public interface Work<T> {
        T run(Sql sql) throws SQLException;
    }

    private static final Logger LOG = LoggerFactory.getLogger(Database.class);
    private static final int MAX_GROUP = 1024;

    private final Path file;
    private final Connection connection;
    private final Sql sql;
    private final BlockingQueue<Job<?>> waiting = new LinkedBlockingQueue<>();
    private final ExecutorService thread;

    private record Job<T>(Work<T> work, CompletableFuture<T> result) {
        /** Does the work, and returns what reports its result once that is committed. */
        Runnable run(Sql sql) throws SQLException {
            T value = work.run(sql);
            return () -> result.complete(value);
        }
    }

    private Database(Path file, Connection connection) {
        this.file = file;
        this.connection = connection;
        sql = new Sql(connection);
        thread = Executors.newSingleThreadExecutor(task -> {
            Thread worker = new Thread(task, "store-" + file.getFileName());
            worker.setDaemon(true);
            return worker;
        });
    }

    /** Creates the file if there is none, and brings it to the current format. */
    public static Database open(Path file, Schema schema) {
        PrivateFiles.touch(file);
        Database database;
        try {
            database = new Database(file, connect(file));
        } catch (SQLException e) {
            throw failure(file, e);
        }
        try {
            database.call(sql -> {
                schema.migrate(sql, file);
                return true;
            });
            return database;
        } catch (RuntimeException e) {
            database.close();
            throw e;
        }
    }

    private static Connection connect(Path file) throws SQLException {
        Properties options = new Properties();
        options.putAll(
                Map.of("journal_mode", "WAL", "synchronous", "FULL", "busy_timeout", "30000", "secure_delete", "true"));
        // The driver would otherwise follow each INSERT with a query of its own.
        options.put("jdbc.get_generated_keys", "false");
        return org.sqlite.JDBC.createConnection(
                "jdbc:sqlite:" + file.toAbsolutePath().toUri(), options);
    }

    public <T> CompletionStage<T> submit(Work<T> work) {
        Job<T> job = new Job<>(work, new CompletableFuture<>());
        waiting.add(job);
        try {
            thread.execute(this::commitWaiting);
        } catch (RejectedExecutionException e) {
            job.result().completeExceptionally(new LabException(file + " is closed", e));
        }
        return job.result();
    }

    /** Submits, and blocks for the result. */
    public <T> T call(Work<T> work) {
        try {
            return submit(work).toCompletableFuture().join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    private void commitWaiting() {
        List<Job<?>> group = new ArrayList<>();
        if (waiting.drainTo(group, MAX_GROUP) == 0) {
            return;
        }
        try {
            List<Runnable> reports = new ArrayList<>();
            sql.update("BEGIN IMMEDIATE");
            for (Job<?> job : group) {
                reports.add(runInSavepoint(job));
            }
            sql.update("COMMIT");
            reports.forEach(Runnable::run);
        } catch (SQLException e) {
            rollBack();
            group.forEach(job -> job.result().completeExceptionally(failure(file, e)));
        }
    }

    /** Work that refuses its input fails alone. An SQL error means that the store is in trouble, and fails the group. */
    private Runnable runInSavepoint(Job<?> job) throws SQLException {
        Runnable report;
        sql.update("SAVEPOINT job");
        try {
            report = job.run(sql);
        } catch (RuntimeException e) {
            sql.update("ROLLBACK TO job");
            report = () -> job.result().completeExceptionally(e);
        }
        sql.update("RELEASE job");
        return report;
    }

    private void rollBack() {
        try {
            sql.forgetStatements();
            sql.update("ROLLBACK");
        } catch (SQLException e) {
            LOG.debug("SQLite had already rolled back", e);
        }
    }

    private static LabException failure(Path file, SQLException cause) {
        String remedy = switch (cause.getErrorCode() & 0xFF) {
            case 5 -> "another process has kept it busy for 30 s; stop that process";
            case 11, 26 -> "it is damaged or is not a gbalab store; restore it from a backup";
            case 13 -> "the disk is full; free some space";
            default -> "check the disk and the file's permissions";
        };
        return new LabException("cannot use " + file + ": " + remedy + " (" + cause.getMessage() + ")", cause);
    }

    /** Finishes the work that was submitted. */
    @Override
    public void close() {
        thread.shutdown();
        try {
            if (!thread.awaitTermination(60, SECONDS)) {
                LOG.warn("Closing {} with work unfinished", file);
            }
            connection.close();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (SQLException e) {
            throw failure(file, e);
        }
    }
}

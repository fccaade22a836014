package org.gbalab.store.internal;

import static java.util.concurrent.CompletableFuture.failedFuture;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicBoolean;
import org.gbalab.protocol.LabException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A database behind a thread of its own. Work runs in the order it was submitted, and its stage completes only when it is
 * on disk. All work that is waiting shares one commit, and so one fsync. A lost connection is made again.
 */
public final class Database implements AutoCloseable {
    /** Runs whole or, if it throws, not at all. */
    public interface Work<T> {
        T run(Sql sql) throws SQLException;
    }

    private static final Logger LOG = LoggerFactory.getLogger(Database.class);
    private static final int MAX_GROUP = 1024;
    private static final int MAX_WAITING = 65_536;

    private final Engine engine;
    private final Schema schema;
    private final BlockingQueue<Job<?>> waiting = new LinkedBlockingQueue<>(MAX_WAITING);
    private final ExecutorService thread;
    private final AtomicBoolean probing = new AtomicBoolean();
    private volatile @Nullable Sql session;

    private record Job<T>(Work<T> work, CompletableFuture<T> result) {
        /** Does the work, and returns what reports its result once that is committed. */
        Runnable run(Sql sql) throws SQLException {
            T value = work.run(sql);
            return () -> result.complete(value);
        }
    }

    private Database(Engine engine, Schema schema) {
        this.engine = engine;
        this.schema = schema;
        ThreadFactory named = task -> {
            Thread worker = new Thread(task, "store-" + schema.name());
            worker.setDaemon(true);
            return worker;
        };
        // One wake-up that is still to come serves for any number of jobs.
        thread = new ThreadPoolExecutor(1, 1, 0, SECONDS, new ArrayBlockingQueue<>(1), named, (surplus, pool) -> {
            if (pool.isShutdown()) {
                throw new RejectedExecutionException();
            }
        });
    }

    /** Creates the file if there is none, and brings it to the current format. */
    public static Database open(Path file, Schema schema) {
        return open(new Sqlite(file), schema);
    }

    /** Brings it to the current format: now or, if its server is away, when that is back. */
    public static Database open(Engine engine, Schema schema) {
        Database database = new Database(engine, schema);
        try {
            database.session();
        } catch (SQLException e) {
            if (!engine.isAway(e)) {
                throw database.failure(e);
            }
            LOG.info("{} does not answer yet", engine);
        }
        return database;
    }

    private Sql session() throws SQLException {
        Sql sql = session;
        if (sql == null) {
            sql = new Sql(engine);
            try {
                sql.update(engine.begin());
                schema.migrate(sql, engine);
                sql.update("COMMIT");
            } catch (SQLException | RuntimeException e) {
                sql.close();
                throw e;
            }
            session = sql;
        }
        return sql;
    }

    public <T> CompletionStage<T> submit(Work<T> work) {
        Job<T> job = new Job<>(work, new CompletableFuture<>());
        if (!waiting.offer(job)) {
            return failedFuture(
                    new LabException(engine + " has " + MAX_WAITING + " jobs waiting; it is stalled, or too slow"));
        }
        try {
            thread.execute(this::commitWaiting);
        } catch (RejectedExecutionException e) {
            waiting.remove(job);
            job.result().completeExceptionally(new LabException(engine + " is closed", e));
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

    /** As last found. Asking starts one empty commit in the background, so that the answer follows an idle server too. */
    public boolean isConnected() {
        if (probing.compareAndSet(false, true)) {
            submit(sql -> true).whenComplete((done, failure) -> probing.set(false));
        }
        return session != null;
    }

    private void commitWaiting() {
        for (List<Job<?>> group = new ArrayList<>(); waiting.drainTo(group, MAX_GROUP) > 0; group.clear()) {
            commit(group);
        }
    }

    private void commit(List<Job<?>> group) {
        try {
            List<Runnable> reports = new ArrayList<>();
            Sql sql = begin();
            for (Job<?> job : group) {
                reports.add(runInSavepoint(job, sql));
            }
            sql.update("COMMIT");
            reports.forEach(Runnable::run);
        } catch (SQLException | LabException e) {
            rollBack();
            RuntimeException failure = e instanceof SQLException refused ? failure(refused) : (LabException) e;
            group.forEach(job -> job.result().completeExceptionally(failure));
        } catch (RuntimeException | Error e) {
            // The next commit must not take half of this work with it.
            disconnect();
            group.forEach(job -> job.result().completeExceptionally(e));
            LOG.error("A commit to {} failed", engine, e);
        }
    }

    /** A server that has restarted since the last commit costs no work. */
    private Sql begin() throws SQLException {
        Sql sql = session();
        try {
            sql.update(engine.begin());
        } catch (SQLException e) {
            if (!engine.isAway(e)) {
                throw e;
            }
            rollBack();
            sql = session();
            sql.update(engine.begin());
        }
        return sql;
    }

    /** Work that refuses its input fails alone. An SQL error means that the store is in trouble, and fails the group. */
    private static Runnable runInSavepoint(Job<?> job, Sql sql) throws SQLException {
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
        Sql sql = session;
        try {
            if (sql != null) {
                sql.forgetStatements();
                sql.update("ROLLBACK");
            }
        } catch (SQLException e) {
            // Either SQLite has rolled back by itself, or the server has gone.
            if (engine.isAway(e)) {
                disconnect();
            }
        }
    }

    private void disconnect() {
        Sql sql = session;
        session = null;
        try {
            if (sql != null) {
                sql.close();
            }
        } catch (SQLException e) {
            LOG.warn("Closing failed: {}", failure(e).getMessage());
        }
    }

    private LabException failure(SQLException cause) {
        return new LabException(
                "cannot use " + engine + ": " + engine.remedy(cause) + " (" + cause.getMessage() + ")", cause);
    }

    /** Finishes the work that was submitted. */
    @Override
    public void close() {
        thread.shutdown();
        try {
            if (!thread.awaitTermination(60, SECONDS)) {
                LOG.warn("Closing {} with work unfinished", engine);
            }
            disconnect();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}

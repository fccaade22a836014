package org.gbalab.store.internal;

import static java.util.concurrent.CompletableFuture.failedFuture;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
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
 * A database behind a thread of its own. Work runs in the order it was submitted, unless it names a row, and its stage
 * completes only when it is on disk. All work that is waiting shares one commit, and so one fsync. A lost connection is made
 * again, and a transaction that the server gave up is run again.
 */
public final class Database implements AutoCloseable {
    /** Runs whole or, if it throws, not at all. It may be run several times, so it must change nothing but the database. */
    public interface Work<T> {
        T run(Sql sql) throws SQLException;
    }

    private static final Logger LOG = LoggerFactory.getLogger(Database.class);
    private static final int MAX_GROUP = 1024;
    private static final int MAX_WAITING = 65_536;
    private static final int MAX_ATTEMPTS = 5;
    private static final String NO_ROW = "";

    private final Engine engine;
    private final Schema schema;
    private final String begin;
    private final BlockingQueue<Job<?>> waiting = new LinkedBlockingQueue<>(MAX_WAITING);
    private final ExecutorService thread;
    private final AtomicBoolean probing = new AtomicBoolean();
    private volatile @Nullable Sql session;

    private record Job<T>(String row, boolean alone, Work<T> work, CompletableFuture<T> result) {
        /** Does the work, and returns what reports its result once that is committed. */
        Runnable run(Sql sql) throws SQLException {
            T value = work.run(sql);
            return () -> result.complete(value);
        }
    }

    private Database(Engine engine, Schema schema, String begin) {
        this.begin = begin;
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
        return open(engine, schema, engine.begin());
    }

    /** A further connection, for work that only reads. That sees all that is committed, and waits for no commit. */
    public Database openReader() {
        return open(engine, schema, engine.beginReading());
    }

    private static Database open(Engine engine, Schema schema, String begin) {
        Database database = new Database(engine, schema, begin);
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
        return submit(NO_ROW, work);
    }

    /**
     * For work that locks one row. Within a commit it runs after work that names none, and in the order of {@code row}, so that
     * two processes cannot each hold a row that the other waits for. Work on the same row keeps its order.
     */
    public <T> CompletionStage<T> submit(String row, Work<T> work) {
        return enqueue(new Job<>(row, false, work, new CompletableFuture<>()));
    }

    /**
     * For work that locks many rows, or whose outcome a person waits for. It has a transaction to itself, and if the answer to
     * its commit is lost, the server is asked what became of it.
     */
    public <T> CompletionStage<T> submitAlone(Work<T> work) {
        return enqueue(new Job<>(NO_ROW, true, work, new CompletableFuture<>()));
    }

    private <T> CompletionStage<T> enqueue(Job<T> job) {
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
        for (List<Job<?>> jobs = new ArrayList<>(); waiting.drainTo(jobs, MAX_GROUP) > 0; jobs.clear()) {
            int from = 0;
            for (int i = 0; i < jobs.size(); i++) {
                if (jobs.get(i).alone()) {
                    commit(jobs.subList(from, i));
                    commit(jobs.subList(i, i + 1));
                    from = i + 1;
                }
            }
            commit(jobs.subList(from, jobs.size()));
        }
    }

    private void commit(List<Job<?>> jobs) {
        if (jobs.isEmpty()) {
            return;
        }
        List<Job<?>> group = new ArrayList<>(jobs);
        group.sort(Comparator.comparing(Job::row));
        try {
            runUntilCommitted(group).forEach(Runnable::run);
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

    /** Returns what reports the results. It tries again only when it is certain that nothing was stored. */
    private List<Runnable> runUntilCommitted(List<Job<?>> group) throws SQLException {
        for (int attempt = 1; ; attempt++) {
            Sql sql = session();
            List<Runnable> reports = new ArrayList<>();
            Optional<String> transaction = Optional.empty();
            boolean committing = false;
            try {
                sql.update(begin);
                for (Job<?> job : group) {
                    reports.add(group.size() == 1 ? runByItself(job, sql) : runInSavepoint(job, sql));
                }
                transaction = group.get(0).alone() ? engine.transactionId(sql) : Optional.empty();
                committing = true;
                sql.update("COMMIT");
                return reports;
            } catch (SQLException e) {
                boolean lost = engine.isAway(e);
                if (lost) {
                    disconnect();
                } else {
                    rollBack();
                }
                boolean inDoubt = lost && committing && !engine.mayRetry(e);
                if (inDoubt && wasCommitted(transaction.orElseThrow(() -> e), e)) {
                    return reports;
                }
                if (engine.mayRetry(e) ? attempt == MAX_ATTEMPTS : !lost || attempt > 1) {
                    throw e;
                }
                LOG.debug("A transaction on {} is run again after SQLSTATE {}", engine, e.getSQLState());
            }
        }
    }

    private boolean wasCommitted(String transaction, SQLException loss) {
        try {
            return engine.wasCommitted(session(), transaction);
        } catch (SQLException e) {
            disconnect();
            throw new LabException(failure(loss).getMessage() + "; the change may have been stored, or not", e);
        }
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

    /** Under a savepoint, SQLite would copy aside each page that each statement touches. */
    private Runnable runByItself(Job<?> job, Sql sql) throws SQLException {
        try {
            return job.run(sql);
        } catch (RuntimeException e) {
            sql.update("ROLLBACK");
            sql.update(begin);
            return () -> job.result().completeExceptionally(e);
        }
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

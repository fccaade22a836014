package org.gbalab.store.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicInteger;
import org.gbalab.testkit.internal.PostgresServer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PostgresTest extends EngineContract {
    private static final Duration PATIENCE = Duration.ofMinutes(1);
    private static final Schema ROWS = new Schema(
            "rows",
            List.of(List.of(
                    "CREATE TABLE r (id TEXT PRIMARY KEY, n INTEGER)", "INSERT INTO r VALUES ('a', 0), ('b', 0)")));

    @AutoClose
    private static PostgresServer server;

    @BeforeAll
    static void startTheServer() throws IOException {
        server = new PostgresServer();
    }

    PostgresTest() {
        super(new Postgres(server.newDatabase(), PostgresServer.USER, PostgresServer.PASSWORD));
    }

    @Test
    void aServerThatIsAwayFailsTheWorkAndIsFoundAgain() {
        Database.Work<Integer> insert = sql -> sql.update("INSERT INTO t VALUES ('x')");
        server.crash();
        try (Database database = Database.open(engine, V1)) {
            assertThatThrownBy(() -> database.call(insert)).hasMessageContaining("the server does not answer");
            server.start();
            database.call(insert);
            server.crash();
            server.start();
            database.call(insert);

            List<String> rows = database.call(sql -> sql.query("SELECT v FROM t", row -> row.getString(1)));
            assertThat(rows).hasSize(2);
        }
    }

    @Test
    void aWrongPasswordIsRefusedAtOnceAndNotRepeated() {
        Postgres wrong = new Postgres(engine + "?password=hunter2", PostgresServer.USER, "hunter2");

        assertThatThrownBy(() -> Database.open(wrong, V1).close())
                .hasMessageContaining("password authentication failed")
                .hasMessageNotContaining("hunter2");
    }

    @Test
    void writersThatNameTheirRowsNeverDeadlock() {
        AtomicInteger runs = new AtomicInteger();
        try (Database one = Database.open(engine, ROWS);
                Database other = Database.open(engine, ROWS)) {
            CompletableFuture<Boolean> gate = new CompletableFuture<>();
            List<CompletionStage<?>> jobs = new ArrayList<>();
            Map.of(one, List.of("a", "b"), other, List.of("b", "a")).forEach((database, rows) -> {
                hold(database, gate);
                for (String row : rows) {
                    jobs.add(database.submit(row, sql -> {
                        runs.incrementAndGet();
                        raise(sql, row);
                        // Gives the other writer time for its own first row.
                        return sql.query("SELECT pg_sleep(0.05)", unused -> true);
                    }));
                }
            });
            gate.complete(true);

            assertThat(jobs).allSatisfy(job -> assertThat(job).succeedsWithin(PATIENCE));
            assertThat(runs).hasValue(4);
        }
    }

    @Test
    void theLoserOfADeadlockRunsAgainAndCountsOnce() {
        try (Database one = Database.open(engine, ROWS);
                Database other = Database.open(engine, ROWS)) {
            CompletableFuture<Boolean> hasA = new CompletableFuture<>();
            CompletableFuture<Boolean> hasB = new CompletableFuture<>();
            CompletionStage<Integer> forwards = one.submit(sql -> {
                sql.update("SET LOCAL deadlock_timeout = 20");
                raise(sql, "a");
                hasA.complete(true);
                hasB.join();
                return raise(sql, "b");
            });
            CompletionStage<Integer> backwards = other.submit(sql -> {
                raise(sql, "b");
                hasB.complete(true);
                hasA.join();
                return raise(sql, "a");
            });

            assertThat(List.of(forwards, backwards))
                    .allSatisfy(job -> assertThat(job).succeedsWithin(PATIENCE));
            assertThat(counts(one)).containsExactly(2, 2);
        }
    }

    @Test
    void aSerializationFailureIsRetriedButNotForever() {
        AtomicInteger runs = new AtomicInteger();
        try (Database database = Database.open(engine, ROWS)) {
            assertThatThrownBy(() -> database.call(sql ->
                            runs.incrementAndGet() + sql.update("DO $$ BEGIN RAISE serialization_failure; END $$")))
                    .hasMessageContaining("serialization_failure");
        }
        assertThat(runs).hasValue(5);
    }

    /** The other writer gives up after 14 s, so it succeeds only if the server frees the row before that. */
    @Test
    void aFrozenWriterLosesItsRowsAndRunsAgainWhenItWakes() {
        try (Database frozen = Database.open(engine, ROWS);
                Database other = Database.open(engine, ROWS)) {
            CompletableFuture<Boolean> locked = new CompletableFuture<>();
            CompletableFuture<Boolean> awake = new CompletableFuture<>();
            CompletionStage<Boolean> late = frozen.submitAlone(sql -> {
                raise(sql, "a");
                locked.complete(true);
                return awake.join();
            });
            locked.join();
            try {
                assertThat(other.submit(sql -> raise(sql, "a"))).succeedsWithin(PATIENCE);
            } finally {
                awake.complete(true);
            }

            assertThat(late).succeedsWithin(PATIENCE);
            assertThat(counts(other)).containsExactly(2, 0);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void workWhoseCommitGetsNoAnswerCountsOnce(boolean commitArrives) throws IOException {
        try (CommitCutter cutter = new CommitCutter(((Postgres) engine).url());
                Database database =
                        Database.open(new Postgres(cutter.url(), PostgresServer.USER, PostgresServer.PASSWORD), ROWS)) {
            cutter.cutAtNextCommit(commitArrives);

            assertThat(database.submitAlone(sql -> raise(sql, "a"))).succeedsWithin(PATIENCE);
            assertThat(cutter.hasCut()).isTrue();
            assertThat(counts(database)).containsExactly(1, 0);
        }
    }

    @Test
    void sharedWorkWhoseCommitGetsNoAnswerIsNotRunAgain() throws IOException {
        try (CommitCutter cutter = new CommitCutter(((Postgres) engine).url());
                Database database =
                        Database.open(new Postgres(cutter.url(), PostgresServer.USER, PostgresServer.PASSWORD), ROWS)) {
            cutter.cutAtNextCommit(true);

            assertThatThrownBy(() -> database.call(sql -> raise(sql, "a"))).hasMessageContaining("does not answer");
            assertThat(counts(database)).containsExactly(1, 0);
        }
    }

    /** So that what is submitted until the gate opens shares one commit. */
    private static void hold(Database database, CompletableFuture<Boolean> gate) {
        CompletableFuture<Boolean> running = new CompletableFuture<>();
        database.submit(sql -> running.complete(true) && gate.join());
        running.join();
    }

    private static int raise(Sql sql, String row) throws SQLException {
        return sql.update("UPDATE r SET n = n + 1 WHERE id = ?", row);
    }

    private static List<Integer> counts(Database database) {
        return database.call(sql -> sql.query("SELECT n FROM r ORDER BY id", row -> row.getInt(1)));
    }
}

package org.gbalab.store.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gbalab.protocol.BadInputException;
import org.junit.jupiter.api.Test;

/** What holds for a database of either kind. */
abstract class EngineContract {
    private static final List<String> FIRST = List.of("CREATE TABLE t (v TEXT)");
    static final Schema V1 = new Schema("test", List.of(FIRST));
    private static final Schema V2 =
            new Schema("test", List.of(FIRST, List.of("ALTER TABLE t ADD w TEXT DEFAULT 'new'")));

    final Engine engine;

    EngineContract(Engine engine) {
        this.engine = engine;
    }

    @Test
    void anOldStoreIsMigratedAndANewerOneRefused() {
        try (Database old = Database.open(engine, V1)) {
            old.call(sql -> sql.update("INSERT INTO t VALUES (?)", "'); DROP TABLE t; --"));
        }
        try (Database current = Database.open(engine, V2)) {
            List<String> rows = current.call(sql -> sql.query("SELECT v || w FROM t", row -> row.getString(1)));
            assertThat(rows).containsExactly("'); DROP TABLE t; --new");
        }
        assertThatThrownBy(() -> Database.open(engine, V1).close()).hasMessageContaining("has format 2");
    }

    @Test
    void workThatWaitsSharesACommitButNotAFailure() {
        try (Database database = Database.open(engine, V1)) {
            CompletableFuture<Boolean> running = new CompletableFuture<>();
            CompletableFuture<Boolean> gate = new CompletableFuture<>();
            database.submit(sql -> running.complete(true) && gate.join());
            running.join();
            CompletableFuture<Integer> kept = database.submit(sql -> sql.update("INSERT INTO t VALUES ('kept')"))
                    .toCompletableFuture();
            CompletableFuture<Object> refused = database.submit(sql -> {
                        sql.update("INSERT INTO t VALUES ('dropped')");
                        throw new BadInputException("no");
                    })
                    .toCompletableFuture();
            CompletableFuture<Boolean> reportedBeforeCommit =
                    database.submit(sql -> kept.isDone()).toCompletableFuture();
            gate.complete(true);

            assertThat(reportedBeforeCommit.join()).isFalse();
            assertThatThrownBy(refused::join).hasCauseInstanceOf(BadInputException.class);
            List<String> rows = database.call(sql -> sql.query("SELECT v FROM t", row -> row.getString(1)));
            assertThat(rows).containsExactly("kept");
        }
    }

    @Test
    void aReaderSeesWhatIsCommittedWithoutWaitingForTheWriter() {
        Database.Work<List<String>> read = sql -> sql.query("SELECT v FROM t", row -> row.getString(1));
        try (Database writer = Database.open(engine, V1);
                Database reader = writer.openReader()) {
            List<String> meanwhile = writer.call(sql -> {
                sql.update("INSERT INTO t VALUES ('new')");
                return reader.call(read);
            });

            assertThat(meanwhile).isEmpty();
            assertThat(reader.call(read)).containsExactly("new");
        }
    }

    @Test
    void listsOfAnyLengthAreWrittenFoundAndDeleted() {
        List<String> values =
                IntStream.range(0, 205).mapToObj(Integer::toString).toList();
        try (Database database = Database.open(engine, V1)) {
            List<String> left = database.call(sql -> {
                sql.insertAll("INSERT INTO t VALUES (...)", values, value -> List.of(value));
                sql.updateAmong("DELETE FROM t WHERE v IN (...)", values.subList(0, 101));
                return sql.queryAmong("SELECT v FROM t WHERE v IN (...)", row -> row.getString(1), values);
            });
            assertThatThrownBy(() -> database.call(sql -> {
                        sql.update("DELETE FROM t");
                        throw new BadInputException("no");
                    }))
                    .isInstanceOf(BadInputException.class);

            List<String> rows = database.call(sql -> sql.query("SELECT v FROM t", row -> row.getString(1)));
            assertThat(left)
                    .containsExactlyInAnyOrderElementsOf(values.subList(101, 205))
                    .hasSameElementsAs(rows);
        }
    }

    @Test
    void twoWritersThatStartTogetherLoseNoUpdate() {
        Schema counter =
                new Schema("counter", List.of(List.of("CREATE TABLE c (n BIGINT)", "INSERT INTO c VALUES (0)")));
        Supplier<List<Long>> writer = () -> {
            try (Database database = Database.open(engine, counter)) {
                return Stream.generate(() -> database.call(sql -> {
                            long seen = sql.firstForUpdate("SELECT n FROM c", row -> row.getLong(1))
                                    .orElseThrow();
                            sql.update("UPDATE c SET n = ?", seen + 1);
                            return seen;
                        }))
                        .limit(200)
                        .toList();
            }
        };
        Database.open(engine, V1).close();
        CompletableFuture<List<Long>> other = CompletableFuture.supplyAsync(writer, task -> new Thread(task).start());

        assertThat(Stream.concat(writer.get().stream(), other.join().stream()))
                .hasSize(400)
                .doesNotHaveDuplicates();
    }
}

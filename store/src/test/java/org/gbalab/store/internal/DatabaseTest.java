package org.gbalab.store.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.gbalab.protocol.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DatabaseTest {
    private static final List<String> FIRST = List.of("CREATE TABLE t (v TEXT)");
    private static final Schema V1 = new Schema("test", List.of(FIRST));
    private static final Schema V2 =
            new Schema("test", List.of(FIRST, List.of("ALTER TABLE t ADD w TEXT DEFAULT 'new'")));

    private final Path file;

    DatabaseTest(@TempDir Path folder) {
        file = folder.resolve("a folder?#%/test.db");
    }

    @Test
    void anOldStoreIsMigratedAndANewerOneRefused() {
        try (Database old = Database.open(file, V1)) {
            old.call(sql -> sql.update("INSERT INTO t VALUES (?)", "'); DROP TABLE t; --"));
        }
        try (Database current = Database.open(file, V2)) {
            List<String> rows = current.call(sql -> sql.query("SELECT v || w FROM t", row -> row.getString(1)));
            assertThat(rows).containsExactly("'); DROP TABLE t; --new");
        }
        assertThatThrownBy(() -> Database.open(file, V1).close()).hasMessageContaining("has format 2");
    }

    @Test
    void workThatWaitsSharesACommitButNotAFailure() {
        try (Database database = Database.open(file, V1)) {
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
    void aFullStoreSaysSoAndWorksAgainAfterwards() {
        try (Database database = Database.open(file, V1)) {
            database.call(sql -> sql.first("PRAGMA max_page_count = 8", row -> row.getInt(1)));
            assertThatThrownBy(() -> database.call(sql -> sql.update("INSERT INTO t VALUES (?)", "x".repeat(100_000))))
                    .hasMessageContaining("the disk is full");
            int inserted = database.call(sql -> sql.update("INSERT INTO t VALUES (?)", "x"));
            assertThat(inserted).isOne();
        }
    }

    @Test
    void aDamagedStoreIsNamedAndLeftAlone() throws IOException {
        PrivateFiles.write(file, "not a database ".repeat(20));
        assertThatThrownBy(() -> Database.open(file, V1).close()).hasMessageContaining("test.db: it is damaged");
        assertThat(Files.readString(file)).isEqualTo("not a database ".repeat(20));
    }
}

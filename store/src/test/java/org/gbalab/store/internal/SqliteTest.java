package org.gbalab.store.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SqliteTest extends EngineContract {
    private final Path file;

    SqliteTest(@TempDir Path folder) {
        super(new Sqlite(folder.resolve("a folder?#%/test.db")));
        file = ((Sqlite) engine).file();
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
    void aStalledStoreTakesOnlySoMuchWorkAndThenDoesAllOfIt() {
        try (Database database = Database.open(file, V1)) {
            CompletableFuture<Boolean> running = new CompletableFuture<>();
            CompletableFuture<Boolean> gate = new CompletableFuture<>();
            database.submit(sql -> running.complete(true) && gate.join());
            running.join();
            List<CompletionStage<Boolean>> jobs = Stream.generate(() -> database.submit(sql -> true))
                    .limit(65_537)
                    .toList();
            gate.complete(true);

            assertThat(jobs.get(65_535)).succeedsWithin(Duration.ofMinutes(1));
            assertThatThrownBy(jobs.get(65_536).toCompletableFuture()::join).hasMessageContaining("65536 jobs waiting");
        }
    }

    @Test
    void aDamagedStoreIsNamedAndLeftAlone() throws IOException {
        PrivateFiles.write(file, "not a database ".repeat(20));
        assertThatThrownBy(() -> Database.open(file, V1).close()).hasMessageContaining("test.db: it is damaged");
        assertThat(Files.readString(file)).isEqualTo("not a database ".repeat(20));
    }
}

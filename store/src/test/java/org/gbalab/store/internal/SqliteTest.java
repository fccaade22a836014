package org.gbalab.store.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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
    void aDamagedStoreIsNamedAndLeftAlone() throws IOException {
        PrivateFiles.write(file, "not a database ".repeat(20));
        assertThatThrownBy(() -> Database.open(file, V1).close()).hasMessageContaining("test.db: it is damaged");
        assertThat(Files.readString(file)).isEqualTo("not a database ".repeat(20));
    }
}

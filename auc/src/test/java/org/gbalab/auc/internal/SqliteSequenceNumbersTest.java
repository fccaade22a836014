package org.gbalab.auc.internal;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.store.internal.Engine;
import org.gbalab.store.internal.Sqlite;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SqliteSequenceNumbersTest extends SequenceNumbersContract {
    SqliteSequenceNumbersTest(@TempDir Path folder) {
        super(new Sqlite(folder.resolve("auc.db")));
    }

    @Test
    void aStoreThatHasLostItsJournalIsRefused(@TempDir Path afterCrash) throws IOException {
        Path file = ((Sqlite) engine).file();
        add(Sqn.ZERO);
        next();
        for (String name : List.of("auc.db", "auc.db-wal", "auc.db.seal")) {
            Files.copy(file.resolveSibling(name), afterCrash.resolve(name));
        }
        Path journal = afterCrash.resolve("auc.db-wal");
        byte[] whole = Files.readAllBytes(journal);
        Files.write(journal, Arrays.copyOf(whole, whole.length - 100));
        Engine damaged = new Sqlite(afterCrash.resolve("auc.db"));

        assertThatThrownBy(() -> new SubscriberStore(damaged).close())
                .hasMessageContaining("has lost writes")
                .hasMessageContaining("auc.db.seal");

        Files.write(afterCrash.resolve("auc.db"), new byte[0]);
        assertThatThrownBy(() -> new SubscriberStore(damaged).close()).hasMessageContaining("was emptied");

        Files.delete(afterCrash.resolve("auc.db.seal"));
        new SubscriberStore(damaged).close();
    }
}

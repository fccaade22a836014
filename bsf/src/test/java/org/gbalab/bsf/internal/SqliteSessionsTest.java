package org.gbalab.bsf.internal;

import java.nio.file.Path;
import org.gbalab.store.internal.Sqlite;
import org.junit.jupiter.api.io.TempDir;

class SqliteSessionsTest extends StoreContract {
    SqliteSessionsTest(@TempDir Path folder) {
        super(new Sqlite(folder.resolve("bsf.db")));
    }
}

package org.gbalab.auc.internal;

import java.nio.file.Path;
import org.gbalab.store.internal.Sqlite;
import org.junit.jupiter.api.io.TempDir;

class SqliteProvisioningTest extends ProvisioningContract {
    SqliteProvisioningTest(@TempDir Path folder) {
        super(new Sqlite(folder.resolve("auc.db")));
    }
}

package org.gbalab.auc.internal;

import java.io.IOException;
import org.gbalab.store.internal.Postgres;
import org.gbalab.testkit.internal.PostgresServer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;

class PostgresStoreTest {
    @AutoClose
    private static PostgresServer server;

    @BeforeAll
    static void startTheServer() throws IOException {
        server = new PostgresServer();
    }

    private static Postgres newDatabase() {
        return new Postgres(server.newDatabase(), PostgresServer.USER, PostgresServer.PASSWORD);
    }

    @Nested
    class SequenceNumbers extends SequenceNumbersContract {
        SequenceNumbers() {
            super(newDatabase());
        }
    }

    @Nested
    class Intakes extends ProvisioningContract {
        Intakes() {
            super(newDatabase());
        }
    }
}

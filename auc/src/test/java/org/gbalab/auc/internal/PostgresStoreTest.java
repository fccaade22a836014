package org.gbalab.auc.internal;

import java.io.IOException;
import org.gbalab.store.internal.Postgres;
import org.gbalab.testkit.internal.PostgresServer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;

class PostgresSequenceNumbersTest extends SequenceNumbersContract {
    @AutoClose
    private static PostgresServer server;

    @BeforeAll
    static void startTheServer() throws IOException {
        server = new PostgresServer();
    }

    PostgresSequenceNumbersTest() {
        super(new Postgres(server.newDatabase(), PostgresServer.USER, PostgresServer.PASSWORD));
    }
}

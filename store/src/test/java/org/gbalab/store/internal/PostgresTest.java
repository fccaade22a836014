package org.gbalab.store.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import org.gbalab.testkit.internal.PostgresServer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class PostgresTest extends EngineContract {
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
}

package org.gbalab.bsf.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gbalab.actors.internal.Futures.await;
import static org.gbalab.bsf.internal.TestSet.IMPI;
import static org.gbalab.bsf.internal.TestSet.NAF_ID;

import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeoutException;
import org.gbalab.protocol.internal.diameter.NafKeyRequest;
import org.gbalab.protocol.internal.diameter.NafKeys;
import org.gbalab.protocol.internal.gba.Tmpi;
import org.gbalab.store.internal.Postgres;
import org.gbalab.testkit.internal.PostgresServer;
import org.gbalab.trace.internal.Deviations;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class PostgresSessionsTest extends StoreContract {
    @SuppressWarnings("NullAway.Init") // Starting it may skip the tests, which a field's initialiser cannot do.
    private static PostgresServer server;

    private static String url = "";

    @BeforeAll
    static void start() throws IOException {
        server = new PostgresServer();
        url = server.newDatabase();
    }

    @AfterAll
    static void stop() {
        Optional.ofNullable(server).ifPresent(PostgresServer::close);
    }

    PostgresSessionsTest() {
        super(new Postgres(url, PostgresServer.USER, PostgresServer.PASSWORD));
    }

    /** A database for each test would take a second each. */
    @AfterEach
    void empty() throws SQLException {
        try (Connection connection = engine.connect();
                Statement statement = connection.createStatement()) {
            statement.execute("DELETE FROM session");
        }
    }

    @Test
    void znIsAnsweredWhileAWriteWaitsForALockedRow() throws SQLException {
        Session old = session(IMPI, 1);
        keep(old);
        Session fresh = session(IMPI, 2);
        CompletionStage<Optional<Instant>> write;

        try (Connection frozen = engine.connect();
                Statement statement = frozen.createStatement()) {
            statement.execute("BEGIN; SELECT * FROM session FOR UPDATE");
            write = sessions.keep(fresh, tmpiOf(fresh), fresh.created());

            assertThat(await(sessions.find(old.btid()))).contains(old);
            assertThat(write).isNotDone();
        }

        assertThat(await(write)).isEmpty();
    }

    /** A timeout becomes 503 and 3004. To call the B-TID or the TMPI unknown would make phones drop keys, and show their IMPI. */
    @Test
    void withTheDatabaseAwayTheBsfIsBusyAndAfterwardsHasLostNothing() {
        TestBsf bsf = new TestBsf(
                RUNTIME,
                "nafs = [{ host = naf, fqdns = [naf.example.org] }]",
                new Deviations(RUNTIME.trace(), false),
                sessions);
        NafKeyRequest request = new NafKeyRequest(TestSet.BTID, NAF_ID, false, List.of());
        assertThat(bsf.run(TestBsf.GET.with("User-Agent", Tmpi.PRODUCT_TOKEN)).status())
                .isEqualTo(200);

        server.crash();
        try {
            assertThat(bsf.run(TestBsf.GET).status()).isEqualTo(503);
            assertThatThrownBy(() -> bsf.askForKeys("naf", request)).hasRootCauseInstanceOf(TimeoutException.class);
            assertThatThrownBy(() -> bsf.identify(TestSet.TMPI)).hasRootCauseInstanceOf(TimeoutException.class);
            assertThat(sessions.isAvailable()).isFalse();
        } finally {
            server.start();
        }

        assertThat(NafKeys.of(bsf.askForKeys("naf", request).avps()).meKey()).isEqualTo(TestSet.KS_NAF);
        assertThat(bsf.identify(TestSet.TMPI).status()).isEqualTo(401);
        assertThat(sessions.isAvailable()).isTrue();
    }
}

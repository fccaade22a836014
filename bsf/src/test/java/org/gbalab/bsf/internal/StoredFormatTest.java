package org.gbalab.bsf.internal;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.gbalab.actors.internal.Futures.await;
import static org.gbalab.bsf.internal.TestSet.BTID;
import static org.gbalab.bsf.internal.TestSet.IMPI;
import static org.gbalab.bsf.internal.TestSet.NAF_ID;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.internal.diameter.NafKeyRequest;
import org.gbalab.protocol.internal.diameter.NafKeys;
import org.gbalab.protocol.internal.xml.Uss;
import org.gbalab.store.internal.Sqlite;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoredFormatTest {
    private static final Instant NOON = Instant.parse("2030-01-01T12:00:00Z");

    /** It holds the test set's session from noon, and another subscriber's TMPI whose Ks has been erased. */
    @Test
    void theFirstFormatOpensWhole(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("bsf.db");
        try (InputStream fixture = requireNonNull(getClass().getResourceAsStream("/format-1/bsf.db"))) {
            Files.copy(fixture, file);
        }
        try (Sessions sessions = new StoredSessions(new Sqlite(file), InstantSource.fixed(NOON))) {
            NafKeys keys = await(sessions.find(BTID))
                    .orElseThrow()
                    .keysFor(
                            new NafKeyRequest(BTID, NAF_ID, true, List.of("mail")),
                            new BsfSettings.KnownNaf(List.of(), Optional.of("partners")));

            assertThat(keys)
                    .isEqualTo(new NafKeys(
                            Optional.of(IMPI),
                            TestSet.KS_NAF,
                            Optional.of(TestSet.KS_INT_NAF),
                            Optional.of(NOON.plusSeconds(3600)),
                            Optional.of(NOON),
                            List.of(new Uss(
                                    "mail",
                                    100,
                                    Optional.empty(),
                                    List.of("sip:alice@example.org"),
                                    List.of(7),
                                    Uss.KeyChoice.UICC))));
            assertThat(await(sessions.ownerOf(TestSet.TMPI))).contains(IMPI);
            assertThat(await(sessions.ownerOf("other@tmpi.bsf.3gppnetwork.org")))
                    .contains(new Impi("other@ims.example.org"));
            assertThat(sessions.census(List.of(), 9).count()).isEqualTo(1);
        }
    }
}

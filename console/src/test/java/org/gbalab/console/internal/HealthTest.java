package org.gbalab.console.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gbalab.actors.internal.Futures;
import org.gbalab.auc.internal.Auc;
import org.gbalab.bsf.internal.Bsf;
import org.gbalab.lab.internal.LabFolder;
import org.gbalab.lab.internal.LabInit;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.lab.internal.LabSettings;
import org.gbalab.net.internal.Resources;
import org.gbalab.net.internal.http.HttpConnection;
import org.gbalab.net.internal.node.NodeType;
import org.gbalab.protocol.internal.http.HttpRequest;
import org.gbalab.protocol.internal.http.HttpResponse;
import org.gbalab.store.internal.Json;
import org.gbalab.testkit.internal.Patience;
import org.gbalab.testkit.internal.PostgresServer;
import org.gbalab.testkit.internal.Shell;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the console says when a part of the lab fails. */
class HealthTest {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    @AutoClose
    private final Resources resources = new Resources();

    private final LabFolder folder;

    HealthTest(@TempDir Path path) {
        folder = new LabFolder(path);
    }

    /** The AuC runs in a runtime of its own, as it would in another process. */
    @Test
    void itNamesEachDatabaseThatDoesNotAnswer() throws IOException {
        PostgresServer server = resources.add(new PostgresServer());
        Map<String, String> settings = Map.of(
                "auc.database.url",
                server.newDatabase(),
                "auc.database.password",
                PostgresServer.PASSWORD,
                "bsf.sessions",
                "store",
                "bsf.database.url",
                server.newDatabase(),
                "bsf.database.password",
                PostgresServer.PASSWORD);
        init(settings);
        start(settings, Auc.TYPE);
        LabRuntime lab = start(settings, Bsf.TYPE, Console.TYPE);
        assertThat(get(lab, "/health", 200).has("error")).isFalse();

        server.crash();
        Patience.until(
                PATIENCE,
                () -> assertThat(get(lab, "/health", 503).toString())
                        .contains("\"ok\":false", "\"auc\":true", "\"bsf\":true")
                        .contains("the BSF's database does not answer; the AuC's database does not answer"));

        server.start();
        Patience.until(PATIENCE, () -> get(lab, "/health", 200));
    }

    @Test
    void aNodeIsDownIfItIsListedButSilentAndStoppedIfItIsNotListed() {
        init(Map.of());
        String nobody = "127.0.0.1:" + Shell.freePort();
        LabRuntime lab = start(Map.of("endpoints.zh", nobody, "endpoints.admin", nobody), Bsf.TYPE, Console.TYPE);

        assertThat(get(lab, "/api/network", 200).path("parties"))
                .map(party ->
                        party.path("name").asText() + " " + party.path("state").asText())
                .contains("auc down", "bsf up", "naf stopped");
        assertThat(get(lab, "/health", 503).path("error").asText()).isEqualTo("the node auc does not answer");
        assertThat(get(lab, "/api/state", 200).toString()).contains("\"auc\":false", "\"subscribers\":[]");
    }

    private void init(Map<String, String> settings) {
        LabInit.run(folder, LabSettings.read(folder, settings, true));
    }

    private LabRuntime start(Map<String, String> settings, NodeType... nodes) {

        LabRuntime lab = resources.add(LabRuntime.open(folder, LabSettings.read(folder, settings, true)));
        lab.network().start(List.of(nodes));
        return lab;
    }

    private static JsonNode get(LabRuntime lab, String path, int status) {
        String token = lab.network().node(Console.class).orElseThrow().url().replaceFirst(".*=", "");
        HttpConnection.Route route =
                new HttpConnection.Route(lab.network().first("console"), Optional.empty(), Optional.empty(), PATIENCE);
        try (HttpConnection connection =
                Futures.await(HttpConnection.open(route, lab.context().sockets()))) {
            HttpResponse response = Futures.await(
                    connection.send(HttpRequest.of("GET", "127.0.0.1", path).with("Authorization", "Bearer " + token)));
            assertThat(response.status()).as(response.body().toText()).isEqualTo(status);
            return Json.parse(response.body().toText());
        }
    }
}

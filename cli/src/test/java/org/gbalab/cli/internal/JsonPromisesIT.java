package org.gbalab.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gbalab.testkit.internal.Shell.IMSI;
import static org.gbalab.testkit.internal.Shell.K;
import static org.gbalab.testkit.internal.Shell.OPC;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.Text;
import org.gbalab.store.internal.Json;
import org.gbalab.store.internal.TextFiles;
import org.gbalab.testkit.internal.Patience;
import org.gbalab.testkit.internal.Program;
import org.gbalab.testkit.internal.Promise;
import org.gbalab.testkit.internal.Shell;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Runs the commands and calls the routes, and holds the fields of their JSON, with their types, to {@code promises/json.txt}. */
class JsonPromisesIT {
    private static final String CARD = " --imsi " + IMSI;
    private static final String RAND = " --rand " + "11".repeat(16);
    private static final String KEYS = " --k " + K + " --opc " + OPC;

    /** Objects whose field names are data, and no promise. */
    private static final Set<String> FREE_NAMES = Set.of("headers");

    private final Set<String> fields = new TreeSet<>();
    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final Shell shell;

    JsonPromisesIT(@TempDir Path folder) {
        shell = new Shell(folder);
    }

    @TestFactory
    @Timeout(300)
    List<DynamicTest> jsonFields() throws IOException, InterruptedException {
        commandsThatNeedNoNodes();
        try (Program lab = shell.start("gbalab up --json --any-ports")) {
            JsonNode started = Json.parse(lab.await("}"));
            collect("gbalab up: ", started);
            String token = TextFiles.read(shell.folder().resolve("lab-data/admin.token"))
                    .strip();
            call("admin", token, "GET /trace", "/trace", "");
            flows();
            adminRoutes(token);
            Patience.until(() -> assertThat(lab.log()).contains("token="));
            consoleRoutes(lab.log().replaceFirst("(?s).*token=(\\w+).*", "$1"));
        }
        return Promise.tests("json", fields);
    }

    private void commandsThatNeedNoNodes() throws IOException {
        Path folder = shell.folder();
        run("init", "");
        run("init", "--split", folder.resolve("parts"));
        run("subscriber add", CARD + KEYS + " --gba u --impus sip:alice@lab.test --key-lifetime 600 --key-choice any");
        run("subscriber add", "--imsi 001010000000002 --profile sysmo-sja5" + KEYS);
        run("subscriber list", "--show-keys");
        run("subscriber show", IMSI + " --show-keys");
        run("subscriber export", "", folder.resolve("all.csv"));
        run("subscriber import", "", folder.resolve("all.csv"));
        run("card show", CARD);
        run("card apdu", CARD);
        run("card check", "--imsi 001010000000002");
        run("card profile", "");
        run("calc milenage", KEYS + RAND + " --sqn 20 --amf 8000");
        run("calc tuak", "--k " + K + " --topc " + OPC + OPC + RAND + " --sqn 20 --amf 8000");
        run("calc naf-key", "--ck " + K + " --ik " + K + RAND + " --impi a@b --naf naf.lab.test");
        run(
                "calc ks-local",
                "--ks-int-naf " + K + K
                        + " --btid a@b --terminal-id 01 --iccid 89001010000000000026 --randx 01 --naf kc.lab.test");
        run("calc auts", KEYS + RAND + " --sqn 20");
        run("dns", "--address 192.0.2.5");
        run("status", "");
        run("completion", "");
        run("demo", "--show-keys");
        run("run", "", folder.resolve("lab-data/example.feature"));
        run("run", "--list-steps");
        run("subscriber show", "001019999999999");
    }

    private void flows() {
        run("ue bootstrap", CARD + " --set ue.gba=me");
        run("ue bootstrap", CARD + " --naf naf.lab.test --show-keys --set ue.access=other");
        run("ue bootstrap", "--imsi 001010000000002");
        run("ue local-key", CARD + " --show-keys");
        run("ue get", "http://naf.lab.test/whoami --show-keys" + CARD);
        run("ue get", "http://naf.lab.test/whoami --set ue.ua-protocol=0000000000" + CARD);
        run("ue register", CARD);
        run("subscriber set", "001010000000002 --key-lifetime 10m");
        run("status", "--wait 30s");
        run("ue ut", "waiting=off" + CARD);
        run("subscriber reset-call-settings", "001010000000002");
        run("load", "vectors --target running --warmup 0 --seconds 1 --rate 20");
        run("subscriber remove", "001010000000002");
    }

    private void adminRoutes(String token) throws IOException, InterruptedException {
        String subscriber = "{\"imsi\":\"001010000000003\",\"k\":\"" + K + "\",\"op\":\"" + OPC + "\"}";
        call("admin", token, "POST /subscribers", "/subscribers", subscriber);
        call("admin", token, "GET /subscribers", "/subscribers?keys=true", "");
        call("admin", token, "GET /subscribers/*", "/subscribers/" + IMSI + "?keys=true", "");
        call("admin", token, "PUT /subscribers/*/sqn", "/subscribers/001010000000003/sqn", "{\"sqn\":\"40\"}");
        call("admin", token, "PUT /subscribers/*", "/subscribers/001010000000003", "{\"amf\":\"9001\"}");
        call("admin", token, "DELETE /subscribers/*", "/subscribers/001010000000003", "");
        String intake = "/intakes/"
                + call("admin", token, "POST /intakes", "/intakes", "{}")
                        .get("id")
                        .asText();
        call("admin", token, "POST /intakes/*/rows", intake + "/rows", "[" + subscriber + "]");
        call("admin", token, "POST /intakes/*/commit", intake + "/commit", "{}");
        call("admin", token, "DELETE /intakes/*", intake, "");
        call("admin", token, "POST /naf/reset-call-settings", "/naf/reset-call-settings", "{\"owners\":[\"a@b\"]}");
        String names = "{\"impis\":[\"" + IMSI + "@ims.mnc001.mcc001.3gppnetwork.org\"],\"impus\":[]}";
        call("admin", token, "POST /subscriber-state", "/subscriber-state", names);
        call("admin", token, "POST /key-center/deny", "/key-center/deny", "{\"imei\":\"490154203237518\"}");
        for (String path : List.of("/operator-keys", "/health", "/sessions", "/cpu", "/trace", "/findings")) {
            call("admin", token, "GET " + path, path, "");
        }
    }

    private void consoleRoutes(String token) throws IOException, InterruptedException {
        call("console", token, "POST /api/flows", "/api/flows", "{\"flow\":\"bootstrap\",\"imsi\":\"" + IMSI + "\"}");
        String imsi = "001010000000004";
        String one = "/api/subscribers/" + imsi;
        String keys = "\"k\":\"" + K + "\",\"opc\":\"" + OPC + "\"";
        call(
                "console",
                token,
                "POST /api/subscribers",
                "/api/subscribers",
                "{\"imsi\":\"" + imsi + "\",\"count\":\"51\"," + keys + "}");
        call("console", token, "PUT /api/subscribers/*", one, "{\"amf\":\"8001\"}");
        call("console", token, "GET /api/subscribers/*", one, "");
        call("console", token, "GET /api/subscribers/*", "/api/subscribers/" + IMSI, "");
        call("console", token, "DELETE /api/subscribers/*/call-settings", one + "/call-settings", "");
        call("console", token, "DELETE /api/subscribers/*", one, "");
        String file = Octets.utf8("imsi,k,opc\n" + imsi + "," + K + "," + OPC).toBase64();
        call("console", token, "POST /api/imports", "/api/imports", "{\"content\":\"" + file + "\"}");
        for (String path : List.of("/health", "/api/state", "/api/trace", "/api/network", "/api/subscribers")) {
            call("console", token, "GET " + path, path, "");
        }
    }

    /** In this process, since a new one for each would take most of a minute. */
    private void run(String command, String options, Path... files) {
        String[] arguments = Stream.of(
                        Text.words(command + " --json " + options).stream(),
                        Stream.of(files).map(Path::toString),
                        Stream.of("--dir", shell.folder().resolve("lab-data").toString()))
                .flatMap(words -> words)
                .toArray(String[]::new);
        String printed = InProcess.run("00a4000c023f00\n", arguments).out();
        collect("gbalab " + command + ": ", Json.parse(printed));
    }

    private JsonNode call(String endpoint, String token, String route, String target, String body)
            throws IOException, InterruptedException {
        HttpResponse<String> response = http.send(
                HttpRequest.newBuilder(URI.create("http://" + shell.endpoint(endpoint) + target))
                        .header("Authorization", "Bearer " + token)
                        .method(Text.words(route).get(0), HttpRequest.BodyPublishers.ofString(body))
                        .build(),
                HttpResponse.BodyHandlers.ofString());
        assertThat(response.statusCode()).as("%s: %s", route, response.body()).isEqualTo(200);
        JsonNode answer = Json.parse(response.body());
        collect(endpoint + " " + route + ": ", answer);
        return answer;
    }

    private void collect(String path, JsonNode json) {
        if (json.isArray()) {
            json.forEach(item -> collect(path + "[]", item));
        } else if (json.isObject() && FREE_NAMES.stream().noneMatch(path::endsWith)) {
            json.properties().forEach(field -> collect(path + "." + field.getKey(), field.getValue()));
        } else if (!json.isNull()) {
            fields.add(path + " is " + Text.label(json.getNodeType()));
        }
    }
}

package org.gbalab.console.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gbalab.actors.internal.Futures;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.lab.internal.Nodes;
import org.gbalab.nafkc.internal.naf.Naf;
import org.gbalab.net.internal.http.HttpConnection;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.gba.ApplicationPair;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.Dissection;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.http.HttpRequest;
import org.gbalab.protocol.internal.http.HttpResponse;
import org.gbalab.store.internal.Json;
import org.gbalab.testkit.internal.Patience;
import org.gbalab.testkit.internal.Program;
import org.gbalab.testkit.internal.Shell;
import org.gbalab.testkit.internal.Tools;
import org.gbalab.trace.internal.Link;
import org.gbalab.trace.internal.Party;
import org.gbalab.trace.internal.ReferencePoint;
import org.gbalab.trace.internal.TraceEvent;
import org.gbalab.ue.NafRequest;
import org.gbalab.ue.Ue;
import org.gbalab.ue.internal.card.PinPad;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The console's routes. The NAF runs in a runtime of its own, as it would in another process. Each test has its own subscribers. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ConsoleTest {
    private static final Duration PATIENCE = Duration.ofSeconds(20);
    private static final String HOST = "127.0.0.1:8000";
    private static final String UA_REQUESTS = "gbalab_requests_total{interface=\"Ua\",node=\"naf\"}";
    private static final String ZN_REQUESTS = "gbalab_messages_total{interface=\"Zn\",from=\"naf\",to=\"bsf\"}";

    private final LabRuntime lab = LabRuntime.throwAway(
            Map.of(),
            Nodes.all().stream().filter(node -> !node.equals(Naf.TYPE)).toList());
    private final LabRuntime apart = LabRuntime.open(lab.folder(), lab.context().settings());
    private final String token =
            lab.network().node(Console.class).orElseThrow().url().replaceFirst(".*=", "");

    ConsoleTest() {
        apart.network().start(Set.of(Naf.TYPE));
        // The other process counts from the console's first poll on.
        Patience.until(
                PATIENCE,
                () -> assertThat(apart.context().runtime().trace().isOn()).isTrue());
    }

    @AfterAll
    void stop() {
        apart.close();
        lab.close();
    }

    @Test
    void thePageTakesTheTokenFromItsUrlAndNoOtherRouteDoes() {
        List<HttpRequest> requests = List.of(
                authorised("GET /api/state").with("Origin", "http://" + HOST),
                request("GET /?token=" + token),
                request("GET /"),
                request("GET /?token=0"),
                request("GET /api/state?token=" + token),
                request("GET /api/report?token=" + token));

        assertThat(requests).map(request -> send(request).status()).containsExactly(200, 200, 401, 401, 401, 401);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "GET /api/state",
                "GET /api/network",
                "GET /api/trace",
                "GET /api/report",
                "GET /api/capture",
                "POST /api/flows",
                "GET /api/subscribers",
                "POST /api/subscribers",
                "GET /api/subscribers/001019999999999",
                "PUT /api/subscribers/001019999999999",
                "DELETE /api/subscribers/001019999999999",
                "DELETE /api/subscribers/001019999999999/call-settings",
                "POST /api/imports"
            })
    void everyRouteNeedsTheTokenAndTheConsolesOwnHostAndOrigin(String route) {
        List<HttpRequest> requests = List.of(
                request(route),
                request(route).with("Authorization", "Bearer 0"),
                authorised(route).with("Host", "other.example:8000"),
                authorised(route).with("Origin", "http://other.example"),
                authorised(route).with("Origin", "null"));

        assertThat(requests).map(request -> send(request).status()).containsExactly(401, 401, 403, 403, 403);
        assertThat(send(authorised(route + "?until=0")).status()).isIn(200, 400);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "GET /api/trace?interface=Uu | | interface",
                "GET /api/capture?since=x | | since",
                "GET /api/report?failures=perhaps | | neither true nor false",
                "GET /api/subscribers?after=x | | after must be an IMSI",
                "GET /api/subscribers/001019999999999 | | there is no subscriber",
                "POST /api/subscribers | {\"imsi\":1} | must be a JSON string",
                "POST /api/imports | {\"content\":\"?\"} | not base64",
                "POST /api/imports | {\"content\":\"\"} | nothing was imported from the file: it is empty",
                "POST /api/imports | {\"content\":\"\",\"profileText\":\"\"} | there is no field"
            })
    void badInputIsRefusedWithTheReason(String route, String body, String reason) {
        HttpResponse response =
                send(authorised(route).withBody("application/json", Octets.utf8(body == null ? "" : body)));

        assertThat(response.status()).isEqualTo(400);
        assertThat(response.body().toText()).contains(reason);
    }

    @Test
    void anUploadHasALimit() {
        String content = Octets.repeat('a', Upload.MAX_BYTES + 1).toBase64();

        assertThat(send(post("POST /api/imports", Map.of("content", content)))
                        .body()
                        .toText())
                .contains("at most 750 KiB");
    }

    @Test
    void noAnswerHoldsAKey() {
        String since = "?since=" + latest();
        Imsi imsi = add("001010000000101", Map.of("gba", "u"));
        String key = lab.withUe(imsi, ue -> ue.establishLocalKey(ApplicationPair.PLATFORM))
                .orElseThrow()
                .key()
                .toHex();
        List<String> secrets = List.of(Shell.K, Shell.OPC, key);

        assertThat(Stream.of(
                                "state",
                                "trace" + since,
                                "report" + since,
                                "capture" + since,
                                "subscribers?search=" + imsi,
                                "subscribers/" + imsi)
                        .map(path -> send(authorised("GET /api/" + path)).body())
                        .map(Octets::toHex))
                .allSatisfy(hex -> assertThat(hex)
                        .contains(Octets.utf8(imsi.digits()).toHex())
                        .doesNotContain(secrets)
                        .doesNotContain(secrets.stream()
                                .map(secret -> Octets.utf8(secret).toHex())
                                .toList()));
        assertThat(send(request("GET /metrics")).body().toText()).doesNotContain(imsi.digits());
    }

    @Test
    void aCaptureHoldsWhatWentInsideTls() {
        Imsi imsi = add("001010000000151", Map.of("gba", "u"));
        run(imsi, "local-key");

        Octets capture = send(authorised("GET /api/capture?interface=Ua&subscriber=" + imsi))
                .body();

        assertThat(capture.toHex())
                .startsWith("0a0d0d0a")
                .contains(Octets.utf8("POST /keyestablishment").toHex())
                .doesNotContain(Octets.utf8("AKAv1-MD5").toHex());
    }

    @Test
    void aPhonesMessagesAreItsOwnEvenUnderATmpiOrABtid() {
        Imsi phone = add("001010000000201", Map.of("impi", "bench@lab.test"));
        Imsi other = add("001010000000202", Map.of());
        long before = latest();
        try (Ue ue = lab.ue(phone, PinPad.empty())) {
            ue.bootstrap().flatMap(first -> ue.bootstrap()).orElseThrow();
            run(other, "bootstrap");
            ue.fetch(NafRequest.get("http://naf.lab.test/whoami")).orElseThrow();
        }

        Patience.until(PATIENCE, () -> {
            JsonNode events = json("GET /api/trace?since=" + before + "&subscriber=" + phone)
                    .path("events");
            assertThat(Json.list(
                            events,
                            event -> event.path("point").asText() + " "
                                    + event.path("kind").asText()))
                    .filteredOn(name -> name.matches("(Ub|Zh|Zn) request"))
                    .containsExactly(
                            "Ub request",
                            "Zh request",
                            "Ub request",
                            "Ub request",
                            "Zh request",
                            "Ub request",
                            "Zn request");
            assertThat(events.toString()).contains("@tmpi.", "/whoami").doesNotContain(other.digits());
        });
    }

    @Test
    void theMetricsCountEachMessageOnceThoughTheTraceOverflows(@TempDir Path folder) {
        awaitOtherProcess();
        long ua = metric(UA_REQUESTS);
        long zn = metric(ZN_REQUESTS);

        run(add("001010000000301", Map.of()), "whoami");
        for (int i = 0; i < 2500; i++) {
            apart.context()
                    .runtime()
                    .trace()
                    .message(
                            TraceEvent.Kind.REQUEST,
                            new Link(Party.ME, Party.NAF, ReferencePoint.UA),
                            () -> Octets.EMPTY,
                            () -> new Dissection.Builder().build("one of many", ""));
        }
        awaitOtherProcess();

        assertThat(metric(UA_REQUESTS) - ua).isEqualTo(2502);
        assertThat(metric(ZN_REQUESTS) - zn).isEqualTo(1);
        assertThat(metric("gbalab_answers_total{interface=\"Ub\",node=\"bsf\",code=\"401\"}"))
                .isPositive();
        assertThat(metric("gbalab_bootstrapping_sessions")).isPositive();
        assertThat(metric("gbalab_node_up{node=\"naf\"}")).isOne();
        assertThat(send(request("GET /health")).body().toText()).contains("\"ok\":true", "\"naf\":true");
        Tools.require("promtool");
        Program.run(
                        folder,
                        List.of("promtool", "check", "metrics"),
                        send(request("GET /metrics")).body().toText())
                .succeeded();
    }

    @Test
    void aSearchGoesOnWhereItsPageEnds() {
        add("001010000001000", Map.of("count", "60"));
        add("001010000002000", Map.of("msisdn", "15550142"));

        for (String text : List.of("0010100000010", "0100000010")) {
            JsonNode first = json("GET /api/subscribers?search=" + text);
            JsonNode rest = json("GET /api/subscribers?search=" + text + "&after="
                    + first.path("next").asText());
            assertThat(first.path("subscribers")).hasSize(50);
            assertThat(rest.findValuesAsText("imsi")).hasSize(10).startsWith("001010000001050");
            assertThat(rest.has("next")).isFalse();
        }
        assertThat(json("GET /api/subscribers?search=%2B15550142").findValuesAsText("imsi"))
                .containsExactly("001010000002000");
        assertThat(json("GET /api/subscribers?search=001010000001000").findValuesAsText("imsi"))
                .containsExactly("001010000001000");
    }

    @ParameterizedTest
    @CsvSource({
        "001010000000401, gba, u, register deregister bootstrap whoami local-key",
        "001010000000402, gba, me, register deregister bootstrap whoami",
        "001010000000403, profile, rel5, register deregister bootstrap whoami",
        "001010000000404, pin, 1234, ''"
    })
    void aSubscriberIsOfferedTheFlowsThatWork(String imsi, String field, String value, String offered) {
        Imsi subscriber = add(imsi, Map.of(field, value));
        JsonNode page = json("GET /api/subscribers/" + imsi);

        List<String> flows = page.path("flows")
                .valueStream()
                .filter(flow -> !flow.has("obstacle"))
                .map(flow -> flow.path("name").asText())
                .toList();

        assertThat(String.join(" ", flows)).isEqualTo(offered);
        assertThat(page.path("callSettings").findValuesAsText("name")).contains("waiting");
        flows.forEach(flow -> run(subscriber, flow));
    }

    /** The console takes the counts after the events of one poll, so the second note shows that it has those of the first. */
    private void awaitOtherProcess() {
        for (int round = 0; round < 2; round++) {
            String mark = lab.context().runtime().randomness().next(8).toHex();
            apart.context()
                    .runtime()
                    .trace()
                    .note(Party.NAF, ReferencePoint.NBSP, () -> new Dissection.Builder().build(mark, ""));
            Patience.until(
                    PATIENCE,
                    () -> assertThat(json("GET /api/trace?interface=Nbsp").toString())
                            .contains(mark));
        }
    }

    private long latest() {
        return json("GET /api/trace?until=0").path("latest").asLong();
    }

    private long metric(String sample) {
        return Pattern.compile("(?m)^" + Pattern.quote(sample) + " (\\d+)$")
                .matcher(send(request("GET /metrics")).body().toText())
                .results()
                .mapToLong(found -> Long.parseLong(found.group(1)))
                .sum();
    }

    private Imsi add(String imsi, Map<String, String> more) {
        lab.administer(administration ->
                administration.add(new Fields(Map.of("imsi", imsi, "k", Shell.K, "opc", Shell.OPC)).plus(more)));
        return new Imsi(imsi);
    }

    private void run(Imsi imsi, String flow) {
        assertThat(send(post("POST /api/flows", Map.of("imsi", imsi.digits(), "flow", flow)))
                        .body()
                        .toText())
                .contains("\"ok\":true");
    }

    private JsonNode json(String route) {
        HttpResponse response = send(authorised(route));
        assertThat(response.status()).as(response.body().toText()).isEqualTo(200);
        return Json.parse(response.body().toText());
    }

    private HttpRequest post(String route, Map<String, String> body) {
        return authorised(route)
                .withBody("application/json", Octets.utf8(Json.object(body).toString()));
    }

    private HttpRequest authorised(String route) {
        return request(route).with("Authorization", "Bearer " + token);
    }

    private static HttpRequest request(String route) {
        String[] parts = route.split(" ", 2);
        return HttpRequest.of(parts[0], HOST, parts[1]);
    }

    private HttpResponse send(HttpRequest request) {
        HttpConnection.Route route = new HttpConnection.Route(
                lab.network().first("console"), Optional.empty(), Optional.empty(), Duration.ofSeconds(30));
        return Futures.await(HttpConnection.open(route, lab.context().sockets())
                .thenCompose(connection ->
                        connection.send(request).whenComplete((response, failure) -> connection.close())));
    }
}

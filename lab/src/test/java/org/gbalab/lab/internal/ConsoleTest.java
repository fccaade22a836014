package org.gbalab.lab.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.gbalab.lab.internal.console.Console;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.gba.ApplicationPair;
import org.gbalab.protocol.internal.http.HttpRequest;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ConsoleTest {
    private static final HttpRequest STATE = HttpRequest.of("GET", "127.0.0.1:8000", "/api/state");

    @AutoClose
    private final TestLab lab = new TestLab(Map.of(), Map.of("gba", "u"));

    private final String token;

    ConsoleTest() {
        lab.runtime.network().start(Set.of(NodeName.CONSOLE));
        token = lab.runtime.network().node(Console.class).orElseThrow().url().replaceFirst(".*=", "");
    }

    @Test
    void itNeedsTheTokenAndItsOwnHostAndOrigin() {
        HttpRequest authorised = STATE.with("Authorization", "Bearer " + token);
        List<HttpRequest> requests = List.of(
                authorised,
                authorised.with("Origin", "http://127.0.0.1:8000"),
                get("/?token=" + token),
                STATE,
                get("/"),
                get("/?token=0"),
                get("/api/state?token=" + token),
                authorised.with("Host", "other.example:8000"),
                authorised.with("Origin", "http://other.example"),
                authorised.with("Origin", "null"));

        assertThat(requests)
                .map(request -> lab.send("console", request).status())
                .containsExactly(200, 200, 200, 401, 401, 401, 401, 403, 403, 403);
    }

    @Test
    void healthAndMetricsNeedNoTokenAndNothingHoldsAKey() {
        String key = lab.me()
                .establishLocalKey(ApplicationPair.PLATFORM)
                .orElseThrow()
                .key()
                .toHex();
        lab.runtime.network().stop(NodeName.NAF);

        String metrics = lab.send("console", get("/metrics")).body().toText();

        assertThat(metrics)
                .contains(
                        "gbalab_bootstrapping_sessions 1\n",
                        "gbalab_node_up{node=\"naf\"} 0\n",
                        "gbalab_answers_total{interface=\"Ub\",node=\"bsf\",code=\"401\"} 1\n")
                .doesNotContain(TestLab.IMSI.digits());
        assertThat(lab.send("console", get("/health")).body().toText()).contains("\"bsf\":true", "\"naf\":false");
        assertThat(Stream.of("/api/state", "/api/trace")
                        .map(path -> lab.send("console", get(path).with("Authorization", "Bearer " + token))
                                .body()
                                .toText()))
                .allSatisfy(json -> assertThat(json)
                        .contains(TestLab.IMPI.text())
                        .doesNotContain(
                                TestLab.KEYS.k().toHex(), key, Octets.utf8(key).toHex()));
    }

    private static HttpRequest get(String target) {
        return HttpRequest.of("GET", "localhost", target);
    }
}

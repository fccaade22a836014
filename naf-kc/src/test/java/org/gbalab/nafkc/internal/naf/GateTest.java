package org.gbalab.nafkc.internal.naf;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.ConfigFactory;
import java.time.InstantSource;
import java.util.List;
import org.gbalab.actors.internal.Futures;
import org.gbalab.actors.internal.Settings;
import org.gbalab.protocol.internal.digest.UaRealm;
import org.gbalab.protocol.internal.http.HttpRequest;
import org.gbalab.protocol.internal.http.HttpResponse;
import org.gbalab.trace.internal.Deviation;
import org.gbalab.trace.internal.Deviations;
import org.gbalab.trace.internal.Trace;
import org.gbalab.trace.internal.TraceEvent;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GateTest {
    private static final HttpRequest GET = HttpRequest.of("GET", "naf.lab.test", "/");

    private final Trace trace = new Trace(InstantSource.system());

    @Test
    void aUssIsNeededOnlyOnRequest() {
        String required = "naf.require-uss = true";
        assertThat(admit("", GET, Users.WITHOUT_USS)).startsWith("200");
        assertThat(admit(required, GET, Users.ALICE)).startsWith("200");
        assertThat(admit(required, GET, Users.WITHOUT_USS)).contains("403", "has no USS");
        assertThat(admit(required, GET, Users.withIdentities(List.of()))).contains("403", "no public identity");
    }

    @ParameterizedTest
    @ValueSource(strings = {"X-3GPP-Intended-Identity", "x.3gpp_intended~identity", "X3GPPIntendedIdentity"})
    void anIntendedIdentityIsCheckedInAnySpelling(String name) {
        assertThat(admit("", GET.with(name, "sip:mallory@lab.test"), Users.ALICE))
                .startsWith("403");
        assertThat(admit("", GET.with(name, Users.IDENTITY), Users.ALICE)).startsWith("200");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sip:alice@Lab.TEST",
                "SIP:alice@lab.test",
                "sip:alice@lab.test;user=phone",
                "sip:%61lice@lab.test"
            })
    void anIntendedIdentityIsComparedAsTheRegistrarDoes(String spelling) {
        assertThat(admit("", GET.with(Gate.INTENDED_IDENTITY, spelling), Users.ALICE))
                .startsWith("200");
        assertThat(Users.ALICE.identity(spelling)).hasValue(Users.IDENTITY);
        assertThat(Users.ALICE.identity("sip:Alice@lab.test")).isEmpty();
    }

    @Test
    void aSelectorThatIsNotEscapedIsADeviation() {
        List<TraceEvent> events = trace.record();
        HttpRequest raw = HttpRequest.of("GET", "naf.lab.test", "/rule[@id=\"a\"]");
        assertThat(admit("", raw, Users.ALICE)).startsWith("200");
        assertThat(events.get(0).field(Deviation.FIELD)).hasValue("target-not-escaped");
        assertThat(admit("strict = true", raw, Users.ALICE)).contains("400", "strict");
        assertThat(admit("strict = true", HttpRequest.of("GET", "naf.lab.test", "/rule%5B1%5D"), Users.ALICE))
                .startsWith("200");
    }

    private String admit(String changes, HttpRequest request, User user) {
        Settings settings = new Settings(ConfigFactory.parseString(changes).withFallback(Settings.defaults()));
        Gate gate = new Gate(
                NafSettings.read(settings.section("naf")),
                (admitted, who, identities) -> completedFuture(HttpResponse.empty(200)),
                new Deviations(trace, settings.flag("strict")),
                /* derivesIdentity= */ false);
        return Futures.await(gate.admit(request, user, UaRealm.ME)).toString();
    }
}

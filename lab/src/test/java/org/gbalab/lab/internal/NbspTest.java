package org.gbalab.lab.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.gbalab.bsf.internal.Bsf;
import org.gbalab.protocol.gba.ApplicationPair;
import org.gbalab.protocol.gba.NafId;
import org.gbalab.protocol.gba.UaProtocol;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.testkit.internal.Program;
import org.gbalab.testkit.internal.Shell;
import org.gbalab.testkit.internal.Tools;
import org.gbalab.trace.internal.ReferencePoint;
import org.gbalab.trace.internal.TraceEvent;
import org.gbalab.ue.DerivedKey;
import org.gbalab.ue.NafRequest;
import org.gbalab.ue.NafResponse;
import org.gbalab.ue.internal.Me;
import org.junit.jupiter.api.Test;

/** Nbsp: the BSF against curl, and our NAF and Key Center as its clients. */
class NbspTest {
    private static final Map<String, String> OVER_NBSP =
            Map.of("listen.nbsp", "127.0.0.1:0", "naf.bsf.interface", "nbsp", "key-center.bsf.interface", "nbsp");
    private static final Map<String, String> GBA_U = Map.of("gba", "u", "impus", "sip:alice@lab.test");
    private static final String REQUEST = """
            {"btId": "%s", "nafId": {"nafFqdn": "%s", "uaSecProtId": "0100000002"}, "gsIds": [2]}""";

    @Test
    void curlGetsTheKeyThatTheUeDerivedAndNoOtherNafs() {
        Tools.require("curl");
        try (TestLab lab = new TestLab(OVER_NBSP, GBA_U)) {
            DerivedKey derived = lab.me()
                    .deriveNafKey(NafId.of("naf.lab.test", UaProtocol.HTTP_DIGEST))
                    .orElseThrow();
            String own = REQUEST.formatted(derived.btid(), "naf.lab.test");

            Program.Exit answer = curl(lab, "naf", own);
            assertThat(answer.err().strip()).isEqualTo("2 200 application/json");
            assertThat(answer.json().path("meKeyMaterial").asText())
                    .isEqualTo(derived.key().toHex());
            assertThat(answer.json().has("uiccKeyMaterial"))
                    .as("for a NAF that is not aware of GBA_U")
                    .isFalse();
            assertThat(answer.json().at("/ussList/0/uss").toString())
                    .contains("\"gsId\":2", "\"ueIds\":[{\"ueId\":\"sip:alice@lab.test\"}]");

            assertProblem(
                    curl(lab, "naf", REQUEST.formatted(derived.btid(), "kc.lab.test")), 403, "may not use the NAF_ID");
            assertProblem(curl(lab, "key-center", own), 403, "may not use the NAF_ID");
            assertProblem(curl(lab, "terminal", own), 403, "bsf.nafs");
            assertProblem(curl(lab, "naf", REQUEST.formatted("a@b", "naf.lab.test")), 404, "unknown");
            assertProblem(curl(lab, "naf", own.replace("[2]", "[\"2\"]")), 400, "/gsIds/0 must be a number");
            assertProblem(curl(lab, "naf", own.replace("nafFqdn", "fqdn")), 400, "/nafId/nafFqdn is missing");
            assertThat(curl(lab, "", own).code()).as("without a certificate").isNotZero();
        }
    }

    @Test
    void theNafAndTheKeyCenterUseItInPlaceOfZn() {
        try (TestLab lab = new TestLab(OVER_NBSP, GBA_U)) {
            List<TraceEvent> events = lab.runtime.context().runtime().trace().record();
            Me me = lab.me();

            me.establishLocalKey(ApplicationPair.PLATFORM).orElseThrow();
            lab.runtime.network().stop(Bsf.TYPE);
            assertThat(whoami(me).body().toText()).contains("the BSF does not answer on Nbsp");
            lab.runtime.network().start(Set.of(Bsf.TYPE));
            assertThat(whoami(me).body().toText()).contains("sip:alice@lab.test");

            List<TraceEvent> answers = events.stream()
                    .filter(event -> event.is(TraceEvent.Kind.RESPONSE, ReferencePoint.NBSP))
                    .toList();
            assertThat(answers)
                    .map(TraceEvent::toString)
                    .containsExactly(
                            "BSF > Key Center Nbsp: 200 OK: Ks_(ext)_NAF, Ks_int_NAF",
                            "BSF > NAF Nbsp: 404 Not Found: the B-TID is unknown or has expired",
                            "BSF > NAF Nbsp: 200 OK: Ks_(ext)_NAF, Ks_int_NAF");
            TraceEvent keys = answers.get(0);
            assertThat(keys.bytes(false).toText() + keys.fields(false))
                    .doesNotContain(keys.field("UICC-Key-Material").orElseThrow());
            assertThat(events).noneMatch(event -> event.point() == ReferencePoint.ZN);
        }
    }

    @Test
    void aBsfWhoseCertificateHasAnotherNameIsNotAsked() {
        try (TestLab lab = new TestLab(
                new Fields(OVER_NBSP)
                        .plus(Map.of("naf.bsf.certificate-name", "other.example"))
                        .toMap(),
                GBA_U)) {
            assertThat(whoami(lab.me()).body().toText()).contains("certificate is not for other.example");
        }
    }

    private static NafResponse whoami(Me me) {
        return me.fetch(NafRequest.get("http://naf.lab.test/whoami")).orElseThrow();
    }

    private static void assertProblem(Program.Exit answer, int status, String detail) {
        assertThat(answer.err().strip()).isEqualTo("2 " + status + " application/problem+json");
        assertThat(answer.json().path("status").asInt()).isEqualTo(status);
        assertThat(answer.json().path("detail").asText()).contains(detail);
    }

    private static Program.Exit curl(TestLab lab, String owner, String body) {
        return new Shell(lab.runtime.folder().pki())
                .run(
                        "curl --http2 --silent --noproxy * --max-time 20 --cacert ca.pem "
                                + (owner.isEmpty() ? "" : "--cert " + owner + ".pem --key " + owner + ".key ")
                                + "https://" + lab.runtime.network().first("nbsp")
                                + "/nbsp-gba/v1/bootstrapping-info-retrieval",
                        "--header",
                        "Host: any.example",
                        "--header",
                        "Content-Type: application/json",
                        "--data",
                        body,
                        "--write-out",
                        "%{stderr}%{http_version} %{http_code} %{content_type}");
    }
}

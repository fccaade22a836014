package org.gbalab.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import org.gbalab.testkit.internal.Program;
import org.gbalab.testkit.internal.Shell;
import org.gbalab.testkit.internal.Tools;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** curl, with its own Digest, and {@code ue ut} on the same call settings. */
class XcapIT {
    private static final String UT = "gbalab ue ut --imsi " + Shell.IMSI;
    private static final String BUSY =
            "/communication-diversion/cp:ruleset/cp:rule%5B@id=%22call-diversion-busy%22%5D?xmlns(cp=urn:ietf:params:xml:ns:common-policy)";

    private final Shell shell;

    XcapIT(@TempDir Path folder) {
        shell = new Shell(folder);
    }

    @Test
    void curlChangesSingleRulesThatOutliveAKilledLab() {
        Tools.require("curl");
        InProcess.run(shell.folder(), Shell.ADD + " --msisdn 15550100").succeeded();
        try (Program lab = shell.up("--any-ports")) {
            shell.run(UT + " forward-busy=+15550199").succeeded();
            JsonNode login = InProcess.run(
                            shell.folder(), "ue bootstrap --json --show-keys --naf naf.lab.test --imsi " + Shell.IMSI)
                    .json();
            String curl = "curl -sS --noproxy * --digest -w =%{http_code} --user "
                    + login.get("btid").asText() + ":" + login.get("password").asText() + " http://"
                    + shell.endpoint("naf") + "/simservs.ngn.etsi.org/users/tel:+15550100/simservs.xml/~~/simservs";
            String put = " -X PUT -H Content-Type:application/xcap-el+xml";

            String rule = shell.run(curl + BUSY).succeeded().strip();
            assertThat(rule).contains("<target>tel:+15550199</target>").endsWith("</cp:rule>=200");
            String changed = rule.replace("0199", "0123").replace("=200", "");
            assertThat(shell.run(curl + BUSY + put + " -H If-None-Match:* --data-binary", changed)
                            .out())
                    .contains("=412");
            assertThat(shell.run(curl + BUSY + put + " --data-binary <cp:rule/>")
                            .out())
                    .contains("<cannot-insert", "=409");
            assertThat(shell.run(curl + BUSY + put + " --data-binary", changed).out())
                    .contains("=200");
            assertThat(shell.run(curl + "/communication-waiting -X DELETE").out())
                    .contains("=200");
            assertThat(lab.log()).doesNotContain("ERROR", "WARN");
        }
        try (Program unused = shell.up("--any-ports")) {
            assertThat(shell.run(UT).succeeded())
                    .containsPattern("forward-busy +on +tel:\\+15550123")
                    .containsPattern("waiting +absent");
            InProcess.run(shell.folder(), "subscriber reset-call-settings " + Shell.IMSI)
                    .succeeded();
            assertThat(shell.run(UT).succeeded()).containsPattern("waiting +on");
        }
    }
}

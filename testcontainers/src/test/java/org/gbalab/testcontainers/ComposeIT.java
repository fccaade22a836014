package org.gbalab.testcontainers;

import static org.assertj.core.api.Assertions.assertThat;

import org.gbalab.testkit.internal.Patience;
import org.gbalab.testkit.internal.Shell;
import org.gbalab.testkit.internal.Tools;
import org.junit.jupiter.api.Test;

/** docker/compose.yaml, with the commands of the manual, under a name and on ports of its own. */
class ComposeIT {
    private final Shell shell = Image.ROOT.behind(
            "env DOCKER_BUILDKIT=0 COMPOSE_PROJECT_NAME=gbalab-test-"
                    + ProcessHandle.current().pid()
                    + " GBALAB_JAVA_OPTS=-XX:TieredStopAtLevel=1 UB_PORT=0 NAF_PORT=0 NAF_TLS_PORT=0 KEY_CENTER_PORT=0 SIP_PORT=0 CONSOLE_PORT=0");

    @Test
    void theLabComesUpPassesItsScenariosAndKeepsItsData() {
        Image.require();
        Tools.requireThat(shell.run("docker/compose version").code() == 0, "docker-compose is not installed");
        try {
            compose("up -d");
            // The whole suite takes minutes. These scenarios pass through every container but the registrar's.
            assertThat(compose("run --rm -T ue run --target running --tags", "@TS33.110-4.5.2 or @TS24.109-5.3.3"))
                    .containsPattern("\n[1-9]\\d* passed, 0 failed");

            compose("run --rm --no-deps -T ue " + Shell.ADD + " --gba u");
            assertThat(compose("run --rm --no-deps -T ue ue register --imsi " + Shell.IMSI))
                    .contains("200 OK: Contact");
            assertTheConsoleSeesEveryContainer();
            assertEachContainerHasOnlyItsOwn();

            compose("down");
            compose("up -d auc");
            Patience.until(() -> assertThat(compose("exec -T auc gbalab subscriber list"))
                    .containsPattern(Shell.IMSI + " .* 0*[1-9a-f]\\w* +u\n"));
        } finally {
            shell.run("docker/compose down --volumes");
        }
    }

    private void assertTheConsoleSeesEveryContainer() {
        String console = "http://" + compose("port console 8000").strip();
        String bearer = "Bearer " + compose("logs console").replaceFirst("(?s).*token=(\\w+).*", "$1");
        assertThat(console).startsWith("http://127.0.0.1:");
        compose("run --rm --no-deps -T ue ue local-key --imsi " + Shell.IMSI);

        Patience.until(() -> assertThat(Web.get(console + "/api/trace", bearer).body())
                .containsSubsequence(
                        "GET / as " + Shell.IMSI,
                        "MAR: IMPI",
                        "MAA",
                        "POST key request",
                        "BIR",
                        "BIA",
                        "Ks_local, lifetime"));
        assertThat(Web.get(console + "/api/state", bearer).body())
                .contains("\"imsi\":\"" + Shell.IMSI, "\"btid\":")
                .doesNotContain("false");
        assertThat(Web.identify(compose("port bsf 8080").strip())).isEqualTo(401);
    }

    private void assertEachContainerHasOnlyItsOwn() {
        String bsf = compose("ps -q bsf").strip();
        assertThat(shell.run("docker exec " + bsf + " id -u").succeeded()).isEqualTo("10001\n");
        assertThat(shell.run("docker exec " + bsf + " find /lab /cards /parts -type f -size +0")
                        .succeeded()
                        .lines())
                .containsExactlyInAnyOrder(
                        "/lab/monitor.token",
                        "/lab/endpoints.json",
                        "/lab/pki/ca.pem",
                        "/lab/pki/bsf.pem",
                        "/lab/pki/bsf.key");
        assertThat(shell.run("docker port " + bsf).succeeded()).matches("8080/tcp -> 127.0.0.1:\\d+\n");
        assertThat(shell.run("docker exec " + bsf + " cat /lab/endpoints.json")
                        .json()
                        .get("zn")
                        .asText())
                .isEqualTo("bsf.core:3868");
    }

    private String compose(String arguments, String... more) {
        return shell.run("docker/compose " + arguments, more).succeeded();
    }
}

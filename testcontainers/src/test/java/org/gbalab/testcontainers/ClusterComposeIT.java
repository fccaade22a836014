package org.gbalab.testcontainers;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.gbalab.testkit.internal.Patience;
import org.gbalab.testkit.internal.Shell;
import org.gbalab.testkit.internal.Tools;
import org.junit.jupiter.api.Test;

/** docker/cluster.yaml, under a name and on ports of its own. */
class ClusterComposeIT {
    /** So many that the member which is killed has most likely served one of them. */
    private static final int UES = 5;

    private final Shell shell = Image.ROOT.behind("env DOCKER_BUILDKIT=0 COMPOSE_PROJECT_NAME=gbalab-cluster-test-"
            + ProcessHandle.current().pid()
            + " GBALAB_JAVA_OPTS=-XX:TieredStopAtLevel=1 UB_PORT=0 UB2_PORT=0 UB3_PORT=0"
            + " NAF_PORT=0 NAF_TLS_PORT=0 KEY_CENTER_PORT=0 SIP_PORT=0 CONSOLE_PORT=0");

    @Test
    void sessionsOutliveABsfAndBootstrapsGoOn() {
        Image.require();
        Tools.require("curl");
        Tools.requireThat(shell.run("docker/compose version").code() == 0, "docker-compose is not installed");
        try {
            // This leaves the volumes as in a lab from before the BSFs had a database.
            compose("run --rm -T -e GBALAB_BSF_DATABASE_URL= init");
            compose("up -d");
            // This waits until every container is healthy.
            compose("run --rm -T ue " + Shell.ADD + " --gba u --count " + UES);
            Patience.until(
                    Duration.ofSeconds(30),
                    () -> List.of("auc1", "bsf1.core")
                            .forEach(member -> assertThat(members(member)).hasSize(3)));

            List<String> before = bootstrap();

            String oldest = members("bsf1.core").get(0).asText().replaceFirst("\\..*", "");
            compose("kill " + oldest);

            // The NAF has yet to ask for these.
            String naf = "http://" + compose("port naf 8081").strip() + "/whoami";
            assertThat(before)
                    .allSatisfy(user -> assertThat(statusOf(naf, user)).isEqualTo("200"));
            assertThat(bootstrap())
                    .doesNotContainAnyElementsOf(before)
                    .allSatisfy(user -> assertThat(statusOf(naf, user)).isEqualTo("200"));
            assertThat(members(oldest.equals("bsf1") ? "bsf2.core" : "bsf1.core"))
                    .hasSize(2);
            assertThat(compose("run --rm --no-deps -T --entrypoint ls bsf1 /lab")
                            .lines())
                    .contains("bsf-database.password")
                    .doesNotContain("database.password");
        } finally {
            shell.run("docker/compose --cluster kill");
            shell.run("docker/compose --cluster down --volumes");
        }
    }

    /** Oldest first. */
    private JsonNode members(String host) {
        return shell.run("docker exec " + compose("ps -q ims").strip() + " timeout 10 wget -q -O - http://" + host
                        + ":8001/health")
                .json()
                .path("members");
    }

    /** Gives each subscriber's new B-TID and password for the NAF, as curl takes them. */
    private List<String> bootstrap() {
        String script = IntStream.range(0, UES)
                .mapToObj(i -> "gbalab ue bootstrap --naf naf.lab.test --show-keys --json --imsi %015d"
                        .formatted(Long.parseLong(Shell.IMSI) + i))
                .collect(joining(" && "));
        List<String> users = Pattern.compile("(?s)\"btid\" : \"(.+?)\".*?\"password\" : \"(.+?)\"")
                .matcher(compose("run --rm --no-deps -T --entrypoint sh ue -c", script))
                .results()
                .map(found -> found.group(1) + ":" + found.group(2))
                .toList();
        assertThat(users).hasSize(UES);
        return users;
    }

    private String statusOf(String url, String user) {
        return shell.run("curl -sS -m 30 --noproxy * -o /dev/null -w %{http_code} --digest --user " + user + " " + url)
                .succeeded()
                .strip();
    }

    private String compose(String arguments, String... more) {
        return shell.run("docker/compose --cluster " + arguments, more).succeeded();
    }
}

package org.gbalab.testcontainers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.gbalab.testkit.internal.Patience;
import org.gbalab.testkit.internal.Shell;
import org.gbalab.testkit.internal.Tools;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** docker/open5gs.yaml in another network than 001-01, beside docker/phone.yaml, whose AuC stands for the core's HSS and whose ME for the phone. */
class BesideACoreIT {
    private static final String NAME = "gbalab-test-" + ProcessHandle.current().pid();
    private static final String IMSI = "999709990000002";
    private static final String LABELS = "mnc070.mcc999";
    private static final String XCAP = "xcap.ims." + LABELS + ".pub.3gppnetwork.org";

    /** From the range for documentation, so that it meets no network that Docker has. */
    private static final String SUBNET = "198.51.100.";

    private final Shell shell = Image.ROOT.behind("env DOCKER_BUILDKIT=0 GBALAB_JAVA_OPTS=-XX:TieredStopAtLevel=1"
            + " HTTP_PORT=0 NAF_TLS_PORT=0 KEY_CENTER_PORT=0 SIP_PORT=0 CONSOLE_PORT=0 OPEN5GS_NETWORK=" + NAME);

    @Test
    void aPhoneChangesItsCallSettingsOnPort80AndStaysRegistered(@TempDir Path folder) throws IOException {
        Image.require();
        Tools.requireThat(shell.run("docker/compose version").code() == 0, "docker-compose is not installed");
        Files.writeString(folder.resolve("core.yaml"), """
                services: {lab: {environment: {GBALAB_PLMN: 999-70, GBALAB_LISTEN_ZH: "0.0.0.0:3875"}}}
                """);
        Files.writeString(
                folder.resolve(".env"), "MCC=999\nMNC=70\nPYHSS_IP=" + SUBNET + "18\nLAB_IP=" + SUBNET + "200\n");
        String core = "env COMPOSE_PROJECT_NAME=" + NAME + "-core docker/compose --phone --file "
                + folder.resolve("core.yaml") + " ";
        String beside = "env COMPOSE_PROJECT_NAME=" + NAME + "-beside docker/compose --open5gs --env-file "
                + folder.resolve(".env") + " ";
        String phone = core + "exec -T lab gbalab ue ";
        try {
            run("docker network create --subnet " + SUBNET + "0/24 " + NAME);
            run(core + "up -d");
            run("docker network connect --ip " + SUBNET + "18 " + NAME + " "
                    + run(core + "ps -q lab").strip());
            run(beside + "up -d");
            Patience.until(() -> assertThat(List.of(run(core + "logs"), run(beside + "logs")))
                    .allMatch(log -> log.contains("The lab is up")));

            assertThat(run(phone + "ut waiting=off --imsi " + IMSI)).containsPattern("waiting +off");
            assertThat(Web.identify(run(core + "port lab 80").strip()))
                    .as("for the 001-01 subscriber, whom Ub refuses")
                    .isEqualTo(403);

            run(phone + "register --imsi " + IMSI);
            String lab = SUBNET + "200:80";
            assertThat(run(phone + "ut forward-busy=+15550199 --imsi " + IMSI
                            + " --set ue.imei=35000000000000 --set ue.bsf.address=" + lab + " --set ue.hosts=" + XCAP
                            + "=" + lab))
                    .containsPattern("forward-busy +on")
                    .containsPattern("waiting +on");
            assertThat(run(beside + "logs")).containsSubsequence("UAA 2002", "MAR", "BIA", "PUT");
            assertThat(run(beside + "exec -T lab gbalab dns --address " + SUBNET + "200"))
                    .contains(SUBNET + "200 " + XCAP);
        } finally {
            shell.run(beside + "down --volumes");
            shell.run(core + "down --volumes");
            shell.run("docker network rm " + NAME);
        }
    }

    private String run(String command) {
        return shell.run(command).succeeded();
    }
}

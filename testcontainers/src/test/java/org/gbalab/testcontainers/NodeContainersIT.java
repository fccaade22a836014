package org.gbalab.testcontainers;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.dockerjava.api.DockerClient;
import com.github.dockerjava.api.model.Bind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.gba.ApplicationPair;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.Iccid;
import org.gbalab.protocol.gba.RandX;
import org.gbalab.protocol.gba.TerminalId;
import org.gbalab.protocol.internal.xml.KeyRequest;
import org.gbalab.testkit.internal.Patience;
import org.gbalab.testkit.internal.Shell;
import org.gbalab.testkit.internal.Tools;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.containers.Network;
import org.testcontainers.lifecycle.Startables;

/** One container for each node. They share no endpoints.json, and start all at once. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class NodeContainersIT {
    private static final String VOLUME = "gbalab-test-" + UUID.randomUUID();

    private final Map<String, GbalabContainer> nodes = new LinkedHashMap<>();
    private final Shell shell;
    private DockerClient docker;
    private Network network;

    NodeContainersIT(@TempDir Path folder) {
        shell = new Shell(folder);
    }

    @BeforeAll
    void start() {
        Image.require();
        docker = DockerClientFactory.instance().client();
        network = Network.newNetwork();
        shell.run("docker run --rm --network none -v " + VOLUME + ":/parts " + Image.NAME + " init --split /parts")
                .succeeded();
        Stream.of("auc", "bsf", "naf", "key-center").forEach(node -> nodes.put(node, container(node)));
        Startables.deepStart(nodes.values()).join();
    }

    private GbalabContainer container(String node) {
        return new GbalabContainer(Image.NAME)
                .withNodes(node)
                .withNetwork(network)
                .withNetworkAliases(node)
                .withCreateContainerCmdModifier(
                        create -> create.getHostConfig().withBinds(Bind.parse(VOLUME + ":/parts")))
                .withEnv("GBALAB_DIR", "/parts/" + node)
                .withEnv("GBALAB_JAVA_OPTS", Image.QUICK_JVM)
                .withSetting("diameter.timeout", "2s")
                .withSetting("endpoints.ub", "bsf:8080")
                .withSetting("endpoints.zn", "bsf:3868")
                .withSetting("endpoints.zh", "auc:3869")
                .withSetting("endpoints.admin", "auc:8001")
                .withSetting("endpoints.naf", "naf:8081")
                .withSetting("endpoints.naf-tls", "naf:8443")
                .withSetting("endpoints.key-center", "key-center:8444")
                .withSetting("endpoints.monitor", "bsf:8001,naf:8001,key-center:8001");
    }

    @AfterAll
    void stop() {
        if (network != null) {
            nodes.values().forEach(GbalabContainer::stop);
            network.close();
            docker.removeVolumeCmd(VOLUME).exec();
        }
    }

    @Test
    void theBuiltInFlowsRunAcrossThem() {
        assertThat(ue("run", "--target", "running", "--tags", "@TS33.110-4.5.1 or @TS33.110-4.5.2"))
                .containsPattern("\n[1-9]\\d* passed, 0 failed");
        assertThat(ue("ue", "get", "--psk", "https://naf.lab.test/whoami", "--imsi", "001019990000002"))
                .contains("\"impi\":\"001019990000002@");
    }

    @Test
    void withTheAucGoneUbAnswers503UntilItIsBack() {
        String ub = Web.text(nodes.get("bsf").endpoint("ub"));
        String auc = nodes.get("auc").getContainerId();
        Patience.until(() -> assertThat(Web.identify(ub)).isEqualTo(401));

        docker.stopContainerCmd(auc).withTimeout(30).exec();
        assertThat(docker.inspectContainerCmd(auc).exec().getState().getExitCodeLong())
                .as("it ended on SIGTERM, and was not killed")
                .isEqualTo(143);
        assertThat(Web.identify(ub)).isEqualTo(503);

        docker.startContainerCmd(auc).exec();
        Patience.until(() -> assertThat(Web.identify(ub)).isEqualTo(401));
        Patience.until(() -> ue("subscriber", "show", "001019990000002"));
    }

    @Test
    void withTheBsfSilentTheKeyCenterAnswers504UntilItIsBack() throws IOException {
        Tools.require("curl");
        for (String file : List.of("ca.pem", "terminal.pem", "terminal.key")) {
            Files.writeString(shell.folder().resolve(file), nodes.get("auc").readFile("../ue/pki/" + file));
        }
        String bsf = nodes.get("bsf").getContainerId();
        Patience.until(() -> assertThat(askForAnUnknownKey()).isEqualTo("403"));

        docker.pauseContainerCmd(bsf).exec();
        try {
            assertThat(askForAnUnknownKey()).isEqualTo("504");
        } finally {
            docker.unpauseContainerCmd(bsf).exec();
        }
        Patience.until(() -> assertThat(askForAnUnknownKey()).isEqualTo("403"));
        assertThat(ue("ue", "local-key", "--json", "--imsi", "001019990000001")).contains("\"reused\" : false");
    }

    /** Only the BSF can say that a B-TID is unknown. */
    private String askForAnUnknownKey() {
        KeyRequest request = new KeyRequest(
                new Btid("unknown@bsf.test"),
                TerminalId.ofImei("00101000000000"),
                Iccid.parse("89001010000000000026"),
                ApplicationPair.PLATFORM,
                new RandX(Octets.of(1)));
        return shell.run(
                        "curl --silent --noproxy * --cacert ca.pem --cert terminal.pem --key terminal.key -o answer -w %{http_code} https://"
                                + Web.text(nodes.get("key-center").endpoint("key-center"))
                                + request.toHttp("kc").target(),
                        "-H",
                        "Content-Type: " + KeyRequest.MEDIA_TYPE,
                        "--data-binary",
                        request.toHttp("kc").body().toText())
                .succeeded()
                .strip();
    }

    private String ue(String... arguments) {
        return nodes.get("naf")
                .gbalab(Stream.concat(Stream.of("--dir", "/parts/ue"), Stream.of(arguments))
                        .toArray(String[]::new));
    }
}

package org.gbalab.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.gbalab.testkit.internal.Shell.ADD;
import static org.gbalab.testkit.internal.Shell.IMSI;
import static org.gbalab.testkit.internal.Shell.K;
import static org.gbalab.testkit.internal.Shell.OPC;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.gbalab.store.internal.Json;
import org.gbalab.store.internal.PrivateFiles;
import org.gbalab.store.internal.TextFiles;
import org.gbalab.testkit.internal.Patience;
import org.gbalab.testkit.internal.Program;
import org.gbalab.testkit.internal.Shell;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The built jar, as a user runs it. */
class CommandLineIT {
    private static final String RAND = " --rand 23553cbe9637a89d218ae64dae47bf35";

    private final Shell shell;

    CommandLineIT(@TempDir Path folder) {
        shell = new Shell(folder);
    }

    @Test
    void theJarRunsTheDemoAloneAndLeavesNothingBehind() throws IOException {
        Path copy = Files.copy(Shell.jar(), shell.folder().resolve("a copy.jar"));
        Program.Exit demo = Program.run(
                shell.folder(), List.of(Shell.java(), "-Djava.io.tmpdir=.", "-jar", copy.toString(), "demo"), "");
        assertThat(demo.succeeded())
                .containsSubsequence(
                        "ATR", "MAR", "401", "AUTHENTICATE", "BIR", "verification successful", "Ks_local is confirmed");
        assertThat(demo.err()).isEmpty();
        assertThat(shell.folder().toFile().list()).containsExactly("a copy.jar");
    }

    @Test
    void anImportTakesOpAndTheBaseOfSqnAndListsUnusedFields() throws IOException {
        Files.writeString(shell.folder().resolve("cards.csv"), "IMSI,Ki,SQN,ACC\n" + IMSI + "," + K + ",4128,0001\n");

        JsonNode done = shell.run("gbalab subscriber import cards.csv --json --sqn-base decimal --op " + OPC)
                .json();

        assertThat(done.get("unusedFields")).hasToString("[\"ACC\"]");
        assertThat(InProcess.run(shell.folder(), "subscriber export").succeeded())
                .contains("000000001020")
                .doesNotContain(OPC);
    }

    @Test
    void aLabIsProvisionedUsedAndStopped() {
        try (Program lab = shell.up("--any-ports --report up.html")) {
            InProcess.run(shell.folder(), ADD + " --gba u --sqn 1000 --pin 4711")
                    .succeeded();
            assertThat(InProcess.run(shell.folder(), "subscriber list --json --show-keys")
                            .json()
                            .get(0)
                            .toString())
                    .startsWith("{\"imsi\":\"" + IMSI)
                    .contains("\"sqn\":\"000000001000\"", K, OPC);

            String localKey = "ue local-key --json --show-keys --imsi " + IMSI;
            assertThat(InProcess.run(shell.folder(), localKey))
                    .satisfies(
                            exit -> assertThat(exit.code()).isOne(),
                            exit -> assertThat(
                                            Json.parse(exit.out()).get("reason").asText())
                                    .isEqualTo("pin"));
            JsonNode first =
                    InProcess.run(shell.folder(), localKey + " --pin 4711").json();
            JsonNode again =
                    InProcess.run(shell.folder(), localKey + " --pin 4711").json();
            assertThat(List.of(
                            first.get("reused").asBoolean(), again.get("reused").asBoolean()))
                    .containsExactly(false, true);
            assertThat(again.get("ksLocal")).isEqualTo(first.get("ksLocal"));

            String get = "gbalab ue get http://naf.lab.test/whoami --pin 4711 --imsi " + IMSI;
            assertThat(shell.run(get).json().get("impi").asText()).startsWith(IMSI);
            assertThat(shell.run(get + " --set ue.ua-protocol=0000000000").err())
                    .as("the lab's diagnosis reaches the command")
                    .contains("naf-id-suffix");
            assertThat(shell.run(
                                    "gbalab run lab-data/example.feature --target running --junit r.xml --cucumber-json r.json")
                            .succeeded())
                    .endsWith("2 passed, 0 failed\n");
            assertThat(shell.folder().resolve("r.xml")).content().contains("tests=\"2\"", "failures=\"0\"");
            assertThat(Json.parse(TextFiles.read(shell.folder().resolve("r.json")))
                            .findValuesAsText("status"))
                    .containsOnly("passed");
            interruptARun();
            assertThat(shell.run("gbalab up").err()).contains("already running");

            Program.Exit stopped = lab.stop();
            assertThat(stopped.err())
                    .contains("naf-id-suffix")
                    .doesNotContain(K, OPC, first.get("ksLocal").asText(), "ERROR", "WARN");
        }
        assertThat(shell.folder().resolve("lab-data/endpoints.json")).doesNotExist();
        assertThat(shell.folder().resolve("up.html"))
                .content()
                .contains("BIA", "naf-id-suffix")
                .doesNotContain(K, OPC);
        assertThat(InProcess.run(shell.folder(), "ue bootstrap --pin 4711 --imsi " + IMSI)
                        .err())
                .contains("gbalab up");
        assertThat(InProcess.run(shell.folder(), "subscriber show --imsi " + IMSI)
                        .succeeded())
                .contains("milenage")
                .doesNotContain(K);
        assertThat(shell.run("gbalab run lab-data/example.feature").succeeded()).endsWith("2 passed, 0 failed\n");
    }

    private void interruptARun() {
        PrivateFiles.write(
                shell.folder().resolve("long.feature"),
                "Feature: f\nScenario: first\nGiven a subscriber \"a\"\nScenario: second\nGiven a subscriber \"a\"\n"
                        + "And \"a\" has bootstrapped 9 times\n".repeat(300));
        try (Program run = shell.start("gbalab run long.feature --target running --junit long.xml")) {
            run.await("first");
            Patience.until(() -> assertThat(
                            InProcess.run(shell.folder(), "subscriber list").out())
                    .contains("\n00101998"));
            assertThat(run.stop().out()).contains("1 passed, 0 failed, and then the run was interrupted");
        }
        assertThat(InProcess.run(shell.folder(), "subscriber list").succeeded()).doesNotContain("\n00101998");
        assertThat(shell.folder().resolve("long.xml")).content().contains("tests=\"2\"", "skipped=\"1\"");
    }

    @Test
    void nodesRunInSeparateProcessesAndStartInAnyOrder() {
        try (Program unused = shell.up("--any-ports key-center bsf");
                Program unusedAuc = shell.start("gbalab up --any-ports auc")) {
            InProcess.run(shell.folder(), "status auc bsf key-center --wait 1m").succeeded();
            assertThat(InProcess.run(shell.folder(), "status"))
                    .returns(1, Program.Exit::code)
                    .satisfies(exit -> assertThat(exit.err()).contains("naf is not running; ims is not running"));

            Program.Exit flow = shell.run(
                    "gbalab ue local-key --json 001019990000001 --set bsf.key-lifetime=1m --set ue.timeout=1m");
            assertThat(flow.json().has("ksLocal")).isFalse();
            assertThat(flow.err())
                    .contains("warning: --set bsf.key-lifetime has no effect")
                    .doesNotContain("--set ue.timeout");
        }
    }

    @Test
    void aTerminalReachesACardThatAnotherProcessServes() {
        try (Program unused = shell.up("--any-ports");
                Program card = shell.start("gbalab card serve --imsi 001019990000001 --listen 127.0.0.1:0 --json")) {
            String address = Json.parse(card.await("}")).get("listen").asText();
            assertThat(shell.run("gbalab ue local-key --json --remote " + address)
                            .json()
                            .get("ok")
                            .asBoolean())
                    .isTrue();
        }
    }

    @Test
    void cardApduAnswersEachLineAtOnceAndStopsAtABadOne() {
        shell.run("gbalab " + ADD + " --iccid 89001010000000000026").succeeded();
        try (Program card = shell.start("gbalab card apdu --imsi " + IMSI)) {
            assertThat(card.type("\ufeff00 A4 00 04 02 2F E2 # the ICCID\r\n").await(""))
                    .isEqualTo("6119\n");
            assertThat(card.type("\r\n00:b0:00:00:0a\n").await("")).isEqualTo("980001010000000000629000\n");
            Program.Exit exit = card.type("00a4x\n").finish();
            assertThat(exit.code()).isEqualTo(2);
            assertThat(exit.err()).isEqualTo("gbalab: line 4: character 5 is not a hex digit (0-9, a-f)\n");
        }
    }

    @Test
    void aMistypedOptionDoesNotPrintItsValue() {
        assertThat(shell.run("gbalab " + ADD + " --ki=" + K + " --puk 87654321").err())
                .contains("--ki")
                .doesNotContain(K, "87654321");
    }

    @Test
    void everyCommandHasAnExampleAndIsCompleted() {
        String completion = InProcess.run(shell.folder(), "completion").succeeded();

        assertThat(leaves(new picocli.CommandLine(new Main())))
                .hasSizeGreaterThan(20)
                .allSatisfy(command -> {
                    assertThat(command.getUsageMessage()).containsPattern("Example: .*gbalab");
                    assertThat(completion)
                            .contains("_picocli_"
                                    + command.getCommandSpec()
                                            .qualifiedName("_")
                                            .replace("-", ""));
                });
    }

    private static Stream<picocli.CommandLine> leaves(picocli.CommandLine command) {
        return command.getSubcommands().isEmpty()
                ? Stream.of(command)
                : command.getSubcommands().values().stream().flatMap(CommandLineIT::leaves);
    }

    @Test
    void aProfileCanBePrintedEditedAndUsed() throws IOException {
        String profile = shell.run("gbalab card profile rel6").succeeded()
                + "isim.files.P-CSCF = [\"192.0.2.1\", \"2001:db8::1\"]\n";
        Files.writeString(shell.folder().resolve("my.conf"), profile.replace("\n", "\r\n"), UTF_16);
        shell.run("gbalab " + ADD + " --gba u --profile my.conf").succeeded();
        assertThat(InProcess.run(shell.folder(), "card show --imsi " + IMSI).succeeded())
                .contains("services [1, 2]", "192.0.2.1", "2001:db8:0:0:0:0:0:1")
                .doesNotContain("EF_NAFKCA");
    }

    @Test
    void theCalculatorsGiveTheKnownValues() {
        assertThat(InProcess.run(
                                shell.folder(),
                                "calc milenage --json --k " + K
                                        + " --op cdc202d5123e20f62b6d676ac72cb318 --sqn ff9bb4d0b607 --amf b9b9" + RAND)
                        .json()
                        .toString())
                .contains("\"opc\":\"" + OPC, "\"f1star\":\"01cfaf9ec4e871e9\"", "\"f5star\":\"451e8beca43b\"");
        assertThat(InProcess.run(
                                shell.folder(),
                                "calc tuak --json --k " + "ab".repeat(16) + " --top " + "55".repeat(32) + " --rand "
                                        + "42".repeat(16) + " --sqn 111111111111 --amf ffff --res-bytes 4")
                        .json()
                        .get("f2")
                        .asText())
                .isEqualTo("657acd64");
        assertThat(InProcess.run(
                                shell.folder(),
                                "calc naf-key --json --ck b40ba9a3c58b2a05bbf0d987b21bf8cb --ik f769bcd751044604127672711c6d3441 --impi 001010123456789@ims.example.org --naf kc.example.org"
                                        + RAND)
                        .json()
                        .get("ksIntNaf")
                        .asText())
                .startsWith("d74757d5cd6f4cf7");
        assertThat(InProcess.run(
                                shell.folder(),
                                "calc ks-local --json --ks-int-naf D74757D5CD6F4CF792CE2A4AD1085E1BB9739E3FE9E94338C7B5E4DC5C3AB41E --btid I1U8vpY3qJ0hiuZNrke/NQ==@bsf.example.org --terminal-id 4A09512430325701FFFF"
                                        + " --iccid 89001010000000000026 --randx 000102030405060708090a0b0c0d0e0f --naf kc.example.org --ua-protocol 0100000002")
                        .json()
                        .get("requestMac")
                        .asText())
                .isEqualTo("167bbe4a89f522faf0a90676f2fa3987");
        assertThat(InProcess.run(
                                shell.folder(),
                                "calc auts --k " + K + " --opc " + OPC + RAND + " --auts ba853f3c123ccf44e93596e355c7")
                        .code())
                .isOne();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "subscriber list | there is no lab folder",
                "subscriber ad | did you mean",
                "up hss | is not one of auc, bsf",
                "ue bootstrap | exactly one of --imsi",
                "demo --set bsf.key-lifetime=3600 | it must have a unit",
                "subscriber add 001010000000001 --k 11111111111111111111111111111111 --top zz | --top: ",
                "subscriber add 001010000000001 --k 11 --mac-hash md5 | --k: ",
                "subscriber set 001010000000001 --card-gba x | --card-gba: ",
                "subscriber import any.csv --mac-hash=md5 | --mac-hash: ",
                "load bootstrap --rate fast | --rate: ",
                "subscriber set --amf 8000 | name one subscriber",
                "run --glue nowhere | there is no package",
                "run missing.feature | no such file",
                "run --junit a.feature b.feature | would be overwritten"
            })
    void badUsageIsOneSentenceAndExitCode2(String arguments, String cause) {
        Program.Exit exit = InProcess.run(shell.folder(), "--json " + arguments);
        assertThat(exit.code()).isEqualTo(2);
        assertThat(exit.err()).contains(cause).hasLineCount(1);
        assertThat(Json.parse(exit.out()).get("error").asText()).contains(cause);
    }
}

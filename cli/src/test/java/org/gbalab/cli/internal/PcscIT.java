package org.gbalab.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gbalab.protocol.Octets.hex;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.gbalab.testkit.internal.Namespace;
import org.gbalab.testkit.internal.Program;
import org.gbalab.testkit.internal.Shell;
import org.gbalab.testkit.internal.Tools;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The bridge in both directions, through the real pcscd and vpcd. */
class PcscIT {
    private static final String READER = "Virtual PCD 00 00";
    private static final String ICCID = "98 00 01 01 00 00 00 00 00 62";

    @AutoClose
    private final Namespace namespace;

    private final Shell shell;

    PcscIT(@TempDir Path folder) {
        Tools.require("pcscd", "scriptor", "opensc-tool");
        Tools.requireThat(Files.exists(Path.of("/etc/reader.conf.d/vpcd")), "vsmartcard-vpcd is not installed");
        namespace = new Namespace(folder);
        shell = namespace.shell;
    }

    @Test
    @Timeout(180)
    void ourMeAndOtherProgramsDriveAServedCard() {
        shell.run("gbalab " + Shell.ADD + " --gba u --pin 4711 --iccid 89001010000000000026")
                .succeeded();
        try (Program unused = shell.up("");
                Program pcscd = pcscd("");
                Program unusedCard = shell.start("gbalab card serve --imsi " + Shell.IMSI)) {
            pcscd.await("Card inserted into " + READER);

            assertThat(shell.run("gbalab card readers --json").json().get(0).toString())
                    .isEqualTo("{\"index\":0,\"name\":\"" + READER + "\",\"card\":true}");
            assertThat(shell.run("gbalab ue local-key --json --pin 4711 --reader", READER)
                            .json()
                            .get("iccid")
                            .asText())
                    .isEqualTo("89001010000000000026");
            assertThat(shell.run("gbalab run lab-data/example.feature --pin 4711 --reader 0")
                            .succeeded())
                    .as("the reader is free again after each scenario")
                    .endsWith("1 passed, 0 failed, 1 cannot run on this target\n");
            assertThat(shell.run("gbalab card check --pin 4711 --reader 0").succeeded())
                    .contains("pass  USIM Ks_local availability");
            assertThat(shell.feed(
                                    "00a40004022fe2\n00b0000000\n0070000001\n01b082000a\n00708001\n00a4040c07a0000000871004\n00b0820001\n",
                                    "gbalab card apdu --reader 0")
                            .succeeded())
                    .as("T=0 as it is, a logical channel, and no PIN left verified")
                    .isEqualTo("6119\n6c0a\n019000\n" + hex(ICCID) + "9000\n9000\n9000\n6982\n");

            assertThat(shell.feed("reset\n00 A4 00 0C 02 2F E2\n00 B0 00 00 0A\n", "scriptor -r", READER)
                            .succeeded())
                    .contains(ICCID + " 90 00");
            assertThat(shell.run("opensc-tool -r 0 -c default -s 00a40004022f00 -s 00b2010426")
                            .succeeded())
                    .contains("61 18 4F 10 A0 00 00 00 87 10 04");
        }
    }

    @Test
    void noServiceNoReaderAndNoCardEachHaveTheirMessage() throws IOException {
        assertThat(shell.run("gbalab card show --reader 0").err()).contains("install pcscd and start it");
        try (Program pcscd =
                pcscd("--config " + Files.createDirectory(shell.folder().resolve("no-readers")))) {
            assertThat(shell.run("gbalab card show --reader 0").err()).contains("it has no reader");
            pcscd.stop();
        }
        try (Program unused = pcscd("")) {
            assertThat(shell.run("gbalab card show --reader 0").err()).contains("there is no card in the reader");
            assertThat(shell.run("gbalab card show --reader Omnikey").err()).contains("no reader matches", READER);
        }
    }

    private Program pcscd(String options) {
        Program pcscd = shell.start("pcscd --foreground --info " + options);
        pcscd.await("daemon ready");
        return pcscd;
    }
}

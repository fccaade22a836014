package org.gbalab.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gbalab.testkit.internal.Shell.IMSI;

import com.fazecast.jSerialComm.SerialPort;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.gbalab.actors.internal.Randomness;
import org.gbalab.lab.internal.LabFolder;
import org.gbalab.net.internal.Resources;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.store.internal.Json;
import org.gbalab.testkit.internal.Program;
import org.gbalab.testkit.internal.PseudoTerminal;
import org.gbalab.testkit.internal.Shell;
import org.gbalab.testkit.internal.StandInModem;
import org.gbalab.testkit.internal.StandInModem.Quirk;
import org.gbalab.testkit.internal.Tools;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The jar, with a stand-in modem on a pseudo-terminal. */
@Timeout(180)
class ModemIT {
    @AutoClose
    private final Resources resources = new Resources();

    private final Shell shell;

    ModemIT(@TempDir Path folder) {
        Tools.require("socat");
        shell = new Shell(folder);
    }

    @Test
    void theCommandsThatTakeAReaderTakeAModem() {
        StandInModem modem = standIn("--gba u --pin 4711 --iccid 89001010000000000026", Quirk.UNSOLICITED_LINES);
        plugIn(modem::answer);
        resources.add(shell.up("--any-ports"));

        Program.Exit locked = throughTheModem("card check");
        assertThat(locked.code()).isEqualTo(2);
        assertThat(locked.err()).contains("give it with --pin");

        assertThat(shell.run("gbalab ue local-key --json --modem port --pin 4711")
                        .json()
                        .get("iccid")
                        .asText())
                .isEqualTo("89001010000000000026");
        assertThat(modem.received())
                .filteredOn(command -> command.contains("0088008423DD"))
                .as("GBA bootstrapping")
                .hasSize(1);
        assertThat(throughTheModem("card check").succeeded()).contains("pass  ISIM Ks_local availability");
        assertThat(shell.run("gbalab run lab-data/example.feature --modem port").succeeded())
                .contains("1 passed, 0 failed");
        assertThat(shell.feed("00a4000c022fe2\n00b000000a\n", "gbalab card apdu --modem port")
                        .succeeded())
                .isEqualTo("9000\n980001010000000000629000\n");
        assertThat(modem.openChannels()).isEmpty();
        assertThat(modem.useTheCard()).isEqualTo("9000");
    }

    @Test
    void aSysmoCardWorksAsItComesAndItsCheckSaysWhatToDo() {
        plugIn(standIn("--profile sysmo-sja5", Quirk.NO_CCHO)::answer);
        resources.add(shell.up("--any-ports"));

        assertThat(throughTheModem("ue register --json")
                        .json()
                        .at("/deviations/0/kind")
                        .asText())
                .isEqualTo("application-unusable");
        Program.Exit get = throughTheModem("ue get http://naf.lab.test/whoami");
        assertThat(get.json().get("impi").asText()).startsWith(IMSI);
        assertThat(get.err()).contains("the ME uses the USIM");

        Program.Exit check = throughTheModem("card check");
        assertThat(check.code()).isOne();
        assertThat(check.out())
                .containsSubsequence(
                        "5 failed",
                        "yes  ue get",
                        "no   ue local-key",
                        "gbalab subscriber add --imsi " + IMSI,
                        "ist_service_activate 2");
    }

    @Test
    void theChannelIsClosedWhenTheCommandIsInterrupted() {
        StandInModem modem = standIn("--gba u");
        plugIn(modem::answer);

        Program server = resources.add(shell.start("gbalab card serve --modem port --listen 127.0.0.1:0 --json"));
        String address = Json.parse(server.await("}")).get("listen").asText();
        assertThat(shell.run("gbalab card show --remote " + address).succeeded())
                .contains(IMSI);
        assertThat(modem.openChannels()).hasSize(1);

        server.stop();
        assertThat(modem.openChannels()).isEmpty();
    }

    @Test
    void eachObstacleAtThePortHasItsOwnMessage() throws IOException {
        assertThat(shell.run("gbalab card show --modem port").err()).contains("there is no port \"port\"");
        Files.writeString(shell.folder().resolve("notes"), "mine");
        assertThat(shell.run("gbalab card show --modem notes").err()).contains("cannot be opened as a serial port");
        assertThat(shell.folder().resolve("notes")).hasContent("mine");

        plugIn(command -> "");
        assertThat(shell.run("gbalab card show --modem port --set ue.modem.timeout=200ms")
                        .err())
                .contains("does not answer AT");

        SerialPort other = SerialPort.getCommPort(shell.folder().resolve("port").toString());
        resources.onClose(other::closePort);
        assertThat(other.openPort(0)).isTrue();
        assertThat(shell.run("gbalab card show --modem port").err()).contains("is busy", "ModemManager");
    }

    private Program.Exit throughTheModem(String command) {
        return InProcess.run(
                shell.folder(), command + " --modem " + shell.folder().resolve("port"));
    }

    private StandInModem standIn(String subscriber, Quirk... quirks) {
        InProcess.run(shell.folder(), Shell.ADD + " " + subscriber).succeeded();
        LabFolder folder = new LabFolder(shell.folder().resolve("lab-data"));
        return new StandInModem(
                resources.add(resources.add(folder.openCards()).insert(new Imsi(IMSI), new Randomness())),
                Set.of(quirks));
    }

    private void plugIn(UnaryOperator<String> answers) {
        resources.add(new PseudoTerminal(shell.folder().resolve("port"), answers));
    }
}

package org.gbalab.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.gbalab.protocol.internal.Text;
import org.gbalab.testkit.internal.Program;
import org.gbalab.testkit.internal.Shell;
import org.gbalab.testkit.internal.Tools;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Captures, as tshark reads them with no option that tells it what they hold. */
class CaptureIT {
    private final Shell shell;

    CaptureIT(@TempDir Path folder) {
        shell = new Shell(folder);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ue.tls-versions=1.3",
                "ue.tls-versions=1.2 --set ue.key-center.credentials=psk --set diameter.tls=true"
            })
    void tsharkNamesEachMessageAndDecryptsTheKeyRequest(String settings) {
        Tools.require("tshark");
        shell.run("gbalab demo --show-keys --pcap demo.pcapng --set " + settings)
                .succeeded();

        assertThat(tshark(""))
                .containsSubsequence(
                        "SELECT",
                        "GET / HTTP/1.1",
                        "Multimedia-Auth Request",
                        "Multimedia-Auth Answer",
                        "401 Unauthorized",
                        "GSM SIM",
                        "200 OK",
                        "POST /keyestablishment",
                        "strapping-Info Request",
                        "strapping-Info Answer",
                        "200 OK");
        // Inside TLS, tshark's guess at RDP claims some capability exchanges.
        assertThat(
                        tshark(
                                " --disable-protocol rdpmt -o ip.check_checksum:TRUE -o tcp.check_checksum:TRUE -o udp.check_checksum:TRUE -Y tcp.analysis.flags||(tcp&&_ws.malformed)||ip.checksum.status==0||tcp.checksum.status==0||udp.checksum.status==0"))
                .isEmpty();
    }

    @Test
    void withoutShowKeysTlsStaysClosedAndKeysAreBlanked() {
        Tools.require("tshark");
        shell.run("gbalab demo --pcap demo.pcapng").succeeded();

        // "-N n" takes names from the file, and asks no resolver.
        assertThat(tshark(" -N n"))
                .contains("Client Hello", "Application Data")
                .containsPattern("ME . UICC .*SELECT")
                .containsPattern("BSF . AuC .*Multimedia-Auth")
                .containsPattern("ME . Key-Center .*Client Hello")
                .doesNotContain("keyestablishment", "192.0.2.");
        assertThat(
                        Text.words(
                                tshark(
                                        " -T fields -e diameter.Confidentiality-Key -e diameter.Integrity-Key -e diameter.ME-Key-Material -e diameter.UICC-Key-Material")))
                .hasSize(6)
                .allMatch(key -> key.matches("(2a)+"));
    }

    @Test
    void aLabRecordsAnOutsideClientsTls() {
        Tools.require("tshark", "curl");
        try (Program lab = shell.up("naf --any-ports --show-keys --pcap demo.pcapng --report up.html")) {
            shell.run("curl --silent --noproxy * --cacert lab-data/pki/ca.pem https://" + shell.endpoint("naf-tls")
                            + "/whoami")
                    .succeeded();
            lab.stop();
        }

        assertThat(tshark("")).containsSubsequence("GET /whoami", "401 Unauthorized");
        assertThat(shell.folder().resolve("up.html")).content().containsSubsequence("GET /whoami", "401 challenge");
    }

    private String tshark(String options) {
        return shell.run("tshark -n -r demo.pcapng" + options).succeeded();
    }
}

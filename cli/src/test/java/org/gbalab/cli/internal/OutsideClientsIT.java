package org.gbalab.cli.internal;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.gbalab.protocol.Octets.hex;

import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.AkaAlgorithm;
import org.gbalab.protocol.aka.K;
import org.gbalab.protocol.aka.Milenage;
import org.gbalab.protocol.aka.Opc;
import org.gbalab.protocol.aka.Rand;
import org.gbalab.protocol.gba.ApplicationPair;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.Iccid;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.gba.RandX;
import org.gbalab.protocol.gba.TerminalId;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.http.HttpRequest;
import org.gbalab.protocol.internal.xml.KeyRequest;
import org.gbalab.store.internal.TextFiles;
import org.gbalab.testkit.internal.Program;
import org.gbalab.testkit.internal.Shell;
import org.gbalab.testkit.internal.Tools;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.xml.sax.SAXException;

/** curl, OpenSSL and GnuTLS against {@code gbalab up}. The keys that they should get are computed with OpenSSL too. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class OutsideClientsIT {
    private static final String NAF = "naf.lab.test";
    private static final String CURL = "curl -sS --noproxy * --cacert lab-data/pki/ca.pem";

    private final Program lab;

    private final Shell shell;
    private final Btid btid;
    private final Impi impi = new Imsi(Shell.IMSI).impi(2);

    OutsideClientsIT(@TempDir Path folder) {
        shell = new Shell(folder);
        InProcess.run(shell.folder(), Shell.ADD + " --gba u").succeeded();
        lab = shell.up("--any-ports");
        btid = new Btid(InProcess.run(shell.folder(), "ue bootstrap --json --imsi " + Shell.IMSI)
                .json()
                .get("btid")
                .asText());
    }

    @AfterAll
    void theLabHasLoggedNoError() {
        assertThat(lab.stop().err()).doesNotContain("ERROR", "WARN");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--tlsv1.3", "--tls-max 1.2"})
    void curlGetsKsLocalWithACertificateAndNothingWithout(String version) throws IOException, SAXException {
        Tools.require("curl", "openssl");
        int port = shell.port("key-center");
        String curl = CURL + " " + version + " --resolve kc.lab.test:" + port
                + ":127.0.0.1 --data-binary @- -H Content-Type:" + KeyRequest.MEDIA_TYPE + " https://kc.lab.test:"
                + port + "/keyestablishment?requesttype=key-request-UICCkey";
        String request = keyRequest().encode().toText();

        String response = shell.feed(
                        request, curl + " --cert lab-data/pki/terminal.pem --key lab-data/pki/terminal.key")
                .succeeded();

        assertThat(response).contains(expectedKsLocal());
        validate("key-request.xsd", request);
        validate("key-response.xsd", response);
        assertThat(shell.feed(request, curl))
                .matches(exit -> exit.code() != 0 && exit.out().isEmpty());
    }

    @ParameterizedTest
    @CsvSource({"-tls1_3, TLS_AES_128_GCM_SHA256", "-tls1_2, PSK identity hint: kc.lab.test"})
    void opensslGetsKsLocalWithThePsk(String version, String detail) {
        Tools.require("openssl");
        List<String> psk = terminalPsk();
        String client = "openssl s_client -ign_eof -servername kc.lab.test -connect " + shell.endpoint("key-center")
                + " " + version + " -psk_identity " + psk.get(0) + " -psk ";
        assertThat(shell.feed(keyRequestText(), client + psk.get(1)).out()).contains(detail, expectedKsLocal());
        assertThat(shell.feed(keyRequestText(), client + "00".repeat(32)).out()).doesNotContain("HTTP/1.1");
    }

    @Test
    void aNullCipherIsRefused() {
        Tools.require("openssl");
        Program.Exit exit = shell.run("openssl s_client -tls1_2 -cipher eNULL:@SECLEVEL=0 -connect "
                + shell.endpoint("key-center") + " -psk_identity "
                + terminalPsk().get(0) + " -psk " + terminalPsk().get(1));
        assertThat(exit.err()).contains("alert handshake failure");
    }

    @ParameterizedTest
    @CsvSource({
        "naf, http, --http1.1, 0100000002",
        "naf-tls, https, --tlsv1.3, 0100011301",
        "naf-tls, https, --tls-max 1.2, 010001c02b"
    })
    void curlReadsWhoamiWithDigest(String endpoint, String scheme, String option, String suffix) {
        Tools.require("curl", "openssl");
        int port = shell.port(endpoint);
        String curl = CURL + " --fail --digest " + option + " --resolve " + NAF + ":" + port + ":127.0.0.1 " + scheme
                + "://" + NAF + ":" + port + "/whoami --user " + btid + ":";
        assertThat(shell.run(curl + nafKey("gba-me", NAF, suffix).toBase64())
                        .json()
                        .get("impi")
                        .asText())
                .isEqualTo(impi.text());
        assertThat(shell.run(curl + nafKey("gba-me", NAF, "0000000000").toBase64())
                        .err())
                .contains("401");
    }

    @ParameterizedTest
    @CsvSource({
        "-tls1_3, 3GPP-bootstrapping, gba-me, 0100000007",
        "-tls1_2 -cipher ECDHE-PSK-CHACHA20-POLY1305, 3GPP-bootstrapping, gba-me, 010001ccac",
        "-tls1_3, 3GPP-bootstrapping-uicc, gba-u, 0100000007"
    })
    void opensslReadsWhoamiWithTheNafKeyAsPsk(String options, String nameSpace, String label, String suffix) {
        Tools.require("openssl");
        String fqdn = "xcap.ims.mnc001.mcc001.pub.3gppnetwork.org";
        String client = "openssl s_client -ign_eof -servername " + fqdn + " -connect " + shell.endpoint("naf-tls") + " "
                + options + " -psk_identity " + nameSpace + ";" + btid + " -psk " + nafKey(label, fqdn, suffix);
        assertThat(shell.feed(whoami(fqdn), client).out()).contains("\"impi\":\"" + impi);
    }

    @ParameterizedTest
    @CsvSource({"NORMAL:+ECDHE-PSK:+DHE-PSK, 0100000007", "NORMAL:-VERS-TLS1.3:-KX-ALL:+PSK, 01000100a8"})
    void gnutlsReadsWhoamiAndGetsKsLocal(String priority, String suffix) {
        Tools.require("gnutls-cli", "openssl");
        String client = "gnutls-cli 127.0.0.1 --priority " + priority + " -p ";
        try (Program naf = shell.start(client + shell.port("naf-tls") + " --pskusername 3GPP-bootstrapping;" + btid
                        + " --pskkey " + nafKey("gba-me", NAF, suffix));
                Program keyCenter = shell.start(client
                        + shell.port("key-center") + " --pskusername "
                        + terminalPsk().get(0) + " --pskkey " + terminalPsk().get(1))) {
            assertThat(naf.type(whoami(NAF)).await("impi")).contains(impi.text());
            assertThat(keyCenter.type(keyRequestText()).await("KSLOCAL")).contains(expectedKsLocal());
        }
    }

    private static String whoami(String host) {
        return HttpRequest.of("GET", host, "/whoami")
                .with("Connection", "close")
                .encode()
                .toText();
    }

    private KeyRequest keyRequest() {
        return new KeyRequest(
                btid,
                new TerminalId(hex("4a09512430325701ffff")),
                new Iccid(hex("98000101000000000062")),
                ApplicationPair.PLATFORM,
                new RandX(hex("0102")));
    }

    private String keyRequestText() {
        return keyRequest()
                .toHttp("kc.lab.test")
                .with("Connection", "close")
                .encode()
                .toText();
    }

    private List<String> terminalPsk() {
        return Text.split(TextFiles.read(shell.folder().resolve("lab-data/pki/terminal.psk")), ':');
    }

    private String expectedKsLocal() {
        Octets platform = Octets.utf8("platform");
        return "<KSLOCAL>"
                + kdf(
                        nafKey("gba-u", "kc.lab.test", "0000000000"),
                        Octets.utf8(btid.text()),
                        hex("4a09512430325701ffff"),
                        hex("98000101000000000062"),
                        platform,
                        platform,
                        hex("0102"),
                        Octets.ofNumber(0xFFFF, 16))
                + "<";
    }

    private Octets nafKey(String label, String fqdn, String suffix) {
        Rand rand = new Rand(Octets.base64(btid.text().substring(0, 24)));
        AkaAlgorithm.Outputs out = new Milenage(new K(hex(Shell.K)), new Opc(hex(Shell.OPC))).f2345(rand);
        return kdf(
                Octets.join(out.ck(), out.ik()),
                Octets.utf8(label),
                rand.octets(),
                Octets.utf8(impi.text()),
                Octets.join(Octets.utf8(fqdn), hex(suffix)));
    }

    private Octets kdf(Octets key, Octets... parameters) {
        try {
            Files.write(
                    shell.folder().resolve("s.bin"),
                    hex(Arrays.stream(parameters)
                                    .map(parameter -> "%s%04x".formatted(parameter, parameter.length()))
                                    .collect(joining("", "01", "")))
                            .toArray());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return hex(shell.run("openssl dgst -sha256 -r -mac HMAC -macopt hexkey:" + key + " s.bin")
                .succeeded()
                .substring(0, 64));
    }

    private static void validate(String schema, String document) throws IOException, SAXException {
        SchemaFactory.newDefaultInstance()
                .newSchema(OutsideClientsIT.class.getResource("/schemas/" + schema))
                .newValidator()
                .validate(new StreamSource(new StringReader(document)));
    }
}

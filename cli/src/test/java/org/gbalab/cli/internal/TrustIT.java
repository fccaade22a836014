package org.gbalab.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;
import org.gbalab.testkit.internal.Program;
import org.gbalab.testkit.internal.Shell;
import org.gbalab.testkit.internal.Tools;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** A CA that is trusted for one purpose is trusted for no other. OpenSSL makes the certificates, and curl shows them. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class TrustIT {
    private static final String NEW_KEY = "openssl req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256";
    private static final String TERMINAL = "lab-data/pki/terminal";

    private final Shell shell;

    TrustIT(@TempDir Path folder) {
        shell = new Shell(folder);
    }

    @BeforeAll
    void anotherCaIsAddedToTheLabs() throws IOException {
        Tools.require("curl", "openssl");
        InProcess.run(shell.folder(), "init").succeeded();
        shell.run(NEW_KEY + " -subj /CN=other -keyout other.key -out lab-data/other.pem")
                .succeeded();
        for (String name : List.of("phone.example", "naf.lab.test")) {
            shell.run(NEW_KEY + " -CA lab-data/other.pem -CAkey other.key -addext basicConstraints=CA:false"
                            + " -subj /CN=%1$s -keyout %1$s.key -out %1$s.pem".formatted(name))
                    .succeeded();
        }
        Path lab = shell.folder().resolve("lab-data");
        Files.write(lab.resolve("pki/ca.pem"), Files.readAllBytes(lab.resolve("other.pem")), StandardOpenOption.APPEND);
    }

    @Test
    void anAddedCaStillCertifiesTerminalsButNoNodePassesForOne() {
        try (Program lab = shell.up("--any-ports --set ims.origin-host=renamed.lab.test")) {
            assertThat(admitted(TERMINAL, "phone.example", "naf.lab.test", "lab-data/pki/naf", "lab-data/pki/ims"))
                    .containsExactly(TERMINAL, "phone.example");
            assertThat(lab.stop().err()).contains("any CA that was added", "key-center.client-ca-file");
        }
    }

    @Test
    void aCaThatWasAddedForTheUpstreamCertifiesNoTerminal() {
        try (Program lab = shell.up("--any-ports --set naf.upstream=https://127.0.0.1:" + Shell.freePort())) {
            assertThat(admitted(TERMINAL, "phone.example")).containsExactly(TERMINAL);
            assertThat(lab.stop().err()).contains("ignores the CAs that were added");
        }
    }

    @Test
    void terminalsAndDiameterPeersCanHaveCasOfTheirOwn() {
        try (Program lab = shell.up("--any-ports --set key-center.client-ca-file=other.pem")) {
            assertThat(admitted(TERMINAL, "phone.example", "naf.lab.test")).containsExactly("phone.example");
            assertThat(lab.stop().err()).doesNotContain("WARN");
        }
        assertThat(shell.run("gbalab demo --set diameter.tls=true --set diameter.ca-file="
                        + shell.folder().resolve("lab-data/other.pem")))
                .matches(exit -> exit.code() != 0)
                .extracting(exit -> exit.out() + exit.err())
                .asString()
                .contains("not from a trusted CA");
    }

    /** Those of the key pairs with which curl gets any HTTP answer from the Key Center. */
    private List<String> admitted(String... owners) {
        String curl = "curl -sS --noproxy * --cacert lab-data/pki/ca.pem https://" + shell.endpoint("key-center");
        return Stream.of(owners)
                .filter(owner -> shell.run(curl + " --cert " + owner + ".pem --key " + owner + ".key")
                                .code()
                        == 0)
                .toList();
    }
}

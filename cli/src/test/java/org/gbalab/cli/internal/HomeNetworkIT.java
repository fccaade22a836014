package org.gbalab.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.gbalab.store.internal.PrivateFiles;
import org.gbalab.testkit.internal.Patience;
import org.gbalab.testkit.internal.Program;
import org.gbalab.testkit.internal.Shell;
import org.gbalab.testkit.internal.Tools;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands around another home network, with their output checked by the programs that read it. */
class HomeNetworkIT {
    private static final String XCAP = "xcap.ims.mnc410.mcc310.pub.3gppnetwork.org";

    private final Shell shell;

    HomeNetworkIT(@TempDir Path folder) {
        shell = new Shell(folder);
    }

    @Test
    void upRenewsTheCertificatesForANewNetworkAndDoesNotCallARefusalUp() {
        Tools.require("openssl");
        InProcess.run(shell.folder(), "init --plmn 999-70").succeeded();

        try (Program lab =
                shell.start("gbalab up auc bsf --json --any-ports --set plmn=310-410 --set auc.peers=another")) {
            Patience.until(() -> assertThat(lab.log()).contains("Ctrl-C"));
            assertThat(lab.log())
                    .contains("Renewed the certificates of bsf", "the BSF cannot use the AuC")
                    .doesNotContain("The lab is up");
        }
        shell.run(
                        "openssl verify -CAfile lab-data/pki/ca.pem -verify_hostname bsf.ims.mnc410.mcc310.pub.3gppnetwork.org lab-data/pki/bsf.pem")
                .succeeded();
    }

    @Test
    void bindAndDnsmasqReadTheRecords() {
        Tools.require("named-checkzone");
        Tools.require("dnsmasq");
        String dns = "dns --set plmn=310-410 --address 192.0.2.5 --format ";
        PrivateFiles.write(
                shell.folder().resolve("zone"),
                "@ 60 SOA a. b. 1 1 1 1 1\n@ 60 NS a.\n"
                        + InProcess.run(shell.folder(), dns + "bind").succeeded());
        String dnsmasq = InProcess.run(shell.folder(), dns + "dnsmasq").succeeded();
        PrivateFiles.write(shell.folder().resolve("dnsmasq.conf"), dnsmasq);

        assertThat(shell.run("named-checkzone -i none -D 3gppnetwork.org zone").succeeded())
                .containsPattern(XCAP + "\\.\\s+60 IN A\\s+192.0.2.5");
        assertThat(dnsmasq).contains("host-record=" + XCAP + ",192.0.2.5\n");
        shell.run("dnsmasq --test --conf-file=dnsmasq.conf").succeeded();
    }
}

package org.gbalab.lab.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.gbalab.actors.internal.Randomness;
import org.gbalab.actors.internal.Settings;
import org.gbalab.nafkc.internal.naf.Naf;
import org.gbalab.net.internal.tls.NodeCertificate;
import org.gbalab.protocol.gba.ApplicationPair;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.subscriber.Plmn;
import org.gbalab.store.internal.PrivateFiles;
import org.gbalab.store.internal.TextFiles;
import org.gbalab.ue.NafRequest;
import org.gbalab.ue.Ue;
import org.gbalab.ue.internal.card.PinPad;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A lab for another network than 001-01, or with other names than the default ones. */
class HomeNetworkTest {
    private final LabFolder folder;

    HomeNetworkTest(@TempDir Path path) {
        folder = new LabFolder(path.resolve("lab"));
    }

    @ParameterizedTest
    @CsvSource({"999-70, 999709990000001, mnc070.mcc999", "310-410, 310410999000001, mnc410.mcc310"})
    void itsDemoSubscriberUsesEveryServiceOverTlsAndOneSharedPort(String plmn, String imsi, String labels) {
        LabInit.setPlmn(folder, Plmn.parse(plmn));
        try (LabRuntime lab = start(Map.of(
                "diameter.tls",
                "true",
                "ue.tmpi",
                "false",
                "listen.ub",
                "127.0.0.1:80",
                "listen.naf",
                "127.0.0.1:80"))) {
            Ue ue = lab.ue(new Imsi(imsi), PinPad.empty());

            assertThat(lab.network().refusals()).isEmpty();
            assertThat(lab.network().first("ub")).isEqualTo(lab.network().first("naf"));
            assertThat(ue.register(Duration.ofHours(1)).orElseThrow().toString())
                    .contains(imsi + "@ims." + labels);
            assertThat(ue.bootstrap().orElseThrow().btid().domain())
                    .isEqualTo("bsf.ims." + labels + ".pub.3gppnetwork.org");
            String document = "://xcap.ims." + labels + ".pub.3gppnetwork.org/simservs.ngn.etsi.org/users/sip:" + imsi
                    + "@ims." + labels + ".3gppnetwork.org/simservs.xml";
            assertThat(List.of("http", "https"))
                    .allSatisfy(scheme -> assertThat(ue.fetch(NafRequest.get(scheme + document))
                                    .orElseThrow()
                                    .status())
                            .isEqualTo(200));
            assertThat(ue.establishLocalKey(ApplicationPair.PLATFORM).orElseThrow())
                    .isNotNull();

            lab.network().stop(Naf.TYPE);
            assertThat(ue.bootstrap().orElseThrow().btid().domain()).startsWith("bsf.");
        }
    }

    @Test
    void nodesThatAreRenamedLaterAdmitEachOther() {
        LabInit.run(folder, settings(Map.of()));
        try (LabRuntime lab = start(Map.of(
                "diameter.tls",
                "true",
                "auc.origin-host",
                "hss.example",
                "bsf.name",
                "bsf.example",
                "bsf.hss.origin-host",
                "zh.example",
                "naf.origin-host",
                "naf.example",
                "naf.names",
                "ut.example,b.example",
                "key-center.name",
                "kc.example",
                "ims.origin-host",
                "s.example"))) {
            Imsi imsi = new Imsi("310410000000001");
            lab.administer(
                    administration -> administration.add(LabInit.randomSubscriber(imsi, GbaMode.U, new Randomness())));
            Ue ue = lab.ue(imsi, PinPad.empty());

            assertThat(lab.network().refusals()).isEmpty();
            assertThat(ue.register(Duration.ofHours(1)).orElseThrow().toString())
                    .contains("ims.mnc410.mcc310");
            assertThat(ue.fetch(NafRequest.get("http://b.example/whoami"))
                            .orElseThrow()
                            .status())
                    .isEqualTo(200);
            assertThat(ue.establishLocalKey(ApplicationPair.PLATFORM).orElseThrow())
                    .isNotNull();
        }
    }

    @Test
    void eachRefusalBetweenTheLabsOwnNodesIsNamed() {
        try (LabRuntime lab = start(Map.of(
                "auc.peers",
                "scscf.lab.test",
                "ims.hss.realm",
                "other.test",
                "bsf.nafs",
                "[{host=naf.lab.test, fqdns=[naf.lab.test]}]"))) {
            assertThat(lab.network().refusals())
                    .hasSize(5)
                    .contains("ims.hss.realm is other.test, which the lab's own node does not serve")
                    .anyMatch(refusal ->
                            refusal.matches("the BSF cannot use the AuC .* is not among the admitted peers.*"))
                    .anyMatch(refusal -> refusal.startsWith("the Key Center cannot use the BSF"))
                    .anyMatch(refusal -> refusal.startsWith("the BSF gives naf.lab.test no keys for xcap.ims"));
        }
    }

    @Test
    void aNewNetworkRenewsTheCertificatesThatNameItAndKeepsAllElse() {
        LabInit.run(folder, settings(Map.of()));
        String cas = read("pki/ca.pem");
        String keyCenter = read("pki/key-center.pem");
        assertThat(renew(Map.of("naf.names", "naf.lab.test,further.example"))).isEmpty();

        LabInit.setPlmn(folder, Plmn.parse("999-70"));

        assertThat(renew(Map.of())).singleElement().asString().startsWith("Renewed the certificates of bsf, naf for");
        assertThat(NodeCertificate.parse(read("pki/naf.pem")).names())
                .contains("xcap.ims.mnc070.mcc999.pub.3gppnetwork.org");
        assertThat(read("pki/ca.pem")).endsWith(cas).isNotEqualTo(cas);
        assertThat(read("pki/key-center.pem")).isEqualTo(keyCenter);
        assertThat(renew(Map.of())).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "# mine\nnaf.gsid = 7",
                "# mine\nplmn = abc\nnaf.gsid = 7",
                "# mine\n  { naf.gsid = 7 }",
                "\ufeff# mine\r\nplmn = 310-410\r\nnaf.gsid = 7\r\n",
                "# mine\n  {\nnaf { gsid = 7 }\n}\n"
            })
    void savingTheNetworkKeepsWhatLabConfHolds(String content) {
        PrivateFiles.write(folder.configuration(), content);

        LabInit.setPlmn(folder, Plmn.parse("999-70"));

        assertThat(settings(Map.of()).plmn()).hasToString("999-70");
        assertThat(settings(Map.of()).text("naf.gsid")).isEqualTo("7");
        assertThat(read("lab.conf")).contains("# mine").containsOnlyOnce("plmn");
    }

    @Test
    void aListCanBeAddedToAndStillFollowsTheNetwork() {
        PrivateFiles.write(folder.configuration(), "auc.peers += icscf.example");

        assertThat(settings(Map.of("plmn", "999-70")).texts("auc.peers"))
                .contains("bsf.ims.mnc070.mcc999.pub.3gppnetwork.org", "scscf.lab.test", "icscf.example");
    }

    @Test
    void thePartsOfASplitLabKnowTheNetwork(@TempDir Path parts) {
        LabSplit.run(folder, settings(Map.of("plmn", "999-70")), parts);

        assertThat(LabSettings.read(new LabFolder(parts.resolve("bsf")), Map.of(), false)
                        .plmn())
                .hasToString("999-70");
    }

    private LabRuntime start(Map<String, String> overrides) {
        Settings settings = settings(overrides);
        LabInit.run(folder, settings);
        renew(overrides);
        LabRuntime lab = LabRuntime.open(folder, settings);
        lab.network().start(Nodes.network());
        return lab;
    }

    private List<String> renew(Map<String, String> overrides) {
        return LabInit.renewCertificates(folder, settings(overrides), Nodes.all());
    }

    private Settings settings(Map<String, String> overrides) {
        return LabSettings.read(folder, overrides, true);
    }

    private String read(String file) {
        return TextFiles.read(folder.path().resolve(file));
    }
}

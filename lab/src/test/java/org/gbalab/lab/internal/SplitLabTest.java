package org.gbalab.lab.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.gbalab.actors.internal.Settings;
import org.gbalab.auc.internal.Auc;
import org.gbalab.bsf.internal.Bsf;
import org.gbalab.lab.internal.monitor.DuplicateFilter;
import org.gbalab.lab.internal.monitor.Monitors;
import org.gbalab.nafkc.internal.keycenter.KeyCenter;
import org.gbalab.nafkc.internal.naf.Naf;
import org.gbalab.net.internal.Resources;
import org.gbalab.net.internal.admin.AdminClient;
import org.gbalab.net.internal.node.NodeType;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.gba.ApplicationPair;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.subscriber.Plmn;
import org.gbalab.protocol.internal.subscriber.SubscriberData;
import org.gbalab.store.internal.PrivateFiles;
import org.gbalab.trace.internal.TraceEvent;
import org.gbalab.ue.internal.ut.CallSetting;
import org.gbalab.ue.internal.ut.Change;
import org.gbalab.ue.internal.ut.UtClient;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each node in a runtime and a folder of its own, as in containers. */
class SplitLabTest {
    @AutoClose
    private final Resources resources = new Resources();

    private final Path root;
    private final LabFolder whole;
    private final Map<String, String> settings = new HashMap<>();

    SplitLabTest(@TempDir Path root) {
        this.root = root;
        whole = new LabFolder(root.resolve("whole"));
        LabSplit.run(whole, LabSettings.read(whole, Map.of(), false), root);
    }

    @Test
    void theNodesOfASplitLabWorkTogetherAndShowEachMessageOnce() {
        start(Auc.TYPE, Bsf.TYPE, KeyCenter.TYPE);
        LabRuntime ue = open("ue");
        Monitors others = new Monitors(ue);
        others.skipHistory();

        ue.administer(administration -> administration.add(TestLab.subscriber(Map.of("gba", "u"))));
        ue.ue(TestLab.IMSI, TestLab.NO_PIN)
                .establishLocalKey(ApplicationPair.PLATFORM)
                .orElseThrow();

        DuplicateFilter echoes = new DuplicateFilter();
        assertThat(others.news().stream()
                        .filter(event -> event.kind() == TraceEvent.Kind.REQUEST && !echoes.isEcho(event))
                        .map(event -> event.from() + ">" + event.to()))
                .containsExactly("ME>BSF", "BSF>AuC", "ME>BSF", "ME>Key Center", "Key Center>BSF");
        assertThat(others.allKnowKeys()).isFalse();
        assertThat(root.resolve("bsf").toFile().list())
                .containsExactlyInAnyOrder("pki", "monitor.token", "endpoints.json", "locks");
        assertThat(root.resolve("key-center/pki").toFile().list())
                .containsExactlyInAnyOrder("ca.pem", "key-center.pem", "key-center.key", "terminal.psk");

        AdminClient watcher = new AdminClient(
                ue.context().endpoints().first("admin"),
                ue.folder().monitorToken().orElseThrow(),
                Duration.ofSeconds(30));
        assertThatThrownBy(() -> watcher.call("GET", "/subscribers?keys=true")).hasMessageContaining("404");
    }

    @Test
    void callSettingsAreDeletedInTheNafsOwnFolder() {
        start(Auc.TYPE, Bsf.TYPE, Naf.TYPE);
        LabRuntime ue = open("ue");
        ue.administer(administration -> administration.add(TestLab.subscriber(Map.of())));
        UtClient phone = CallSettingsTest.phone(ue.ue(TestLab.IMSI, TestLab.NO_PIN), Optional.empty());
        phone.apply(List.of(Change.parse("waiting=off"))).orElseThrow();
        SubscriberData subscriber = ue.administer(administration -> administration.show(TestLab.IMSI, false));

        assertThat(new CallSettingsReset(ue.folder(), ue.context().settings())
                        .run(CallSettingsReset.namesOf(subscriber)))
                .isTrue();

        assertThat(phone.apply(List.of()).orElseThrow().state(CallSetting.WAITING))
                .hasToString("on");
    }

    @Test
    void aDamagedStoreOfCallSettingsDoesNotFailARemoval() throws IOException {
        Files.writeString(root.resolve("auc/xcap.db"), "this is no database, but it is long enough to be read as one");
        LabRuntime auc = open("auc");

        auc.administer(administration -> administration.remove(LabInit.demoSubscriber(Plmn.TEST, GbaMode.ME)));

        List<SubscriberData> left = auc.administer(administration -> administration.list("", 10, false));
        assertThat(left).hasSize(1);
    }

    @Test
    void splittingAgainKeepsTheSecretsAndTheSubscribers() throws IOException {
        String key = Files.readString(root.resolve("bsf/pki/bsf.key"));
        Imsi removed = LabInit.demoSubscriber(Plmn.TEST, GbaMode.ME);
        open("auc").administer(administration -> administration.remove(removed));
        PrivateFiles.deleteFolder(root.resolve("bsf"));

        LabSplit.run(whole, LabSettings.read(whole, Map.of(), false), root);

        assertThat(root.resolve("bsf/pki/bsf.key")).hasContent(key);
        List<SubscriberData> left = open("auc").administer(administration -> administration.list("", 10, false));
        assertThat(left).hasSize(1);
    }

    @Test
    void everySettingHasAVariableOfItsOwn() {
        Set<String> keys =
                Settings.defaults().entrySet().stream().map(Map.Entry::getKey).collect(Collectors.toSet());
        Map<String, String> environment = new HashMap<>(Map.of("GBALAB_NONSENSE", "1", "HOME", "/"));
        keys.forEach(key -> environment.put(Environment.variable(key), key + "\r"));

        assertThat(Environment.settings(environment))
                .containsOnlyKeys(keys)
                .allSatisfy((key, value) -> assertThat(value).isEqualTo(key));
        assertThat(environment).containsKey("GBALAB_KEY_CENTER_KEY_LIFETIME");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "BSF | a:1 | a:1,b:1 | three members or more",
                "BSF | 0.0.0.0:1 | a:1,b:1,c:1 | at which the other members reach",
                "AUC | a:1 | a:1,b:1,c:1 | share PostgreSQL"
            })
    void aClusterThatCannotWorkIsRefused(String node, String address, String seeds, String cause) {
        Settings cluster = LabSettings.read(whole, Map.of("cluster.address", address, "cluster.seeds", seeds), false);

        assertThatThrownBy(() -> Clustering.membership(whole, cluster, Set.of(Nodes.named(node))))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }

    private LabRuntime open(String part) {
        LabFolder folder = new LabFolder(root.resolve(part));
        return resources.add(LabRuntime.open(folder, LabSettings.read(folder, settings, true)));
    }

    /** Each learns the addresses of those before it. */
    private void start(NodeType... nodes) {
        List<String> monitors = new ArrayList<>();
        for (NodeType node : nodes) {
            LabRuntime lab = open(node.toString());
            assertThat(LabInit.run(lab.folder(), lab.context().settings())).isFalse();
            lab.network().start(Set.of(node));
            lab.network().endpoints().forEach((key, address) -> {
                if (key.endsWith("monitor")) {
                    monitors.add(address.toString());
                } else {
                    settings.put("endpoints." + key, address.toString());
                }
            });
        }
        settings.put("endpoints.monitor", String.join(",", monitors));
    }
}

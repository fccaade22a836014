package org.gbalab.lab.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.gbalab.protocol.internal.Text;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClusteringTest {
    @ParameterizedTest
    @CsvSource({
        "auc,     memory, ,      true",
        "bsf,     memory, ,      false",
        "auc bsf, memory, ,      false",
        "auc bsf, store,  ,      true",
        "bsf,     store,  false, false",
        "bsf,     memory, true,  true"
    })
    void actorsMoveWhereNoSessionIsLostUnlessTheSettingSaysOtherwise(
            String nodes, String sessions, @Nullable String setting, boolean expected, @TempDir Path folder) {
        Map<String, String> given = new HashMap<>(Map.of("bsf.sessions", sessions));
        Optional.ofNullable(setting).ifPresent(value -> given.put("cluster.rebalance", value));

        assertThat(Clustering.rebalances(
                        LabSettings.read(new LabFolder(folder), given, true),
                        Text.words(nodes).stream().map(Nodes::named).toList()))
                .isEqualTo(expected);
    }
}

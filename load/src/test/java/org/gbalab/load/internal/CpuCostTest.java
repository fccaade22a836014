package org.gbalab.load.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.gbalab.lab.internal.monitor.CpuTime;
import org.junit.jupiter.api.Test;

class CpuCostTest {
    @Test
    void eachProcessThatRanThroughoutHasItsTimeSharedAmongTheFlows() {
        CpuCost.Reading first = new CpuCost.Reading(
                List.of(used("own", 10), used("1", 20, "auc", "bsf"), used("2", 5, "naf"), used("console", 1)), 500);
        CpuCost.Reading last = new CpuCost.Reading(
                List.of(used("own", 11), used("1", 23, "auc", "bsf"), used("restarted", 1, "naf"), used("console", 2)),
                10_500);

        assertThat(CpuCost.between(first, last, "own"))
                .containsExactly(new CpuCost(List.of("generator"), 100), new CpuCost(List.of("auc", "bsf"), 300));
        assertThat(CpuCost.between(first, first, "own")).isEmpty();
    }

    private static CpuTime used(String process, int seconds, String... nodes) {
        return new CpuTime(process, List.of(nodes), Duration.ofSeconds(seconds));
    }
}

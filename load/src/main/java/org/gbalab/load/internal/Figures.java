package org.gbalab.load.internal;

import java.util.List;
import java.util.Map;

/**
 * What the measured part of a run came to.
 *
 * @param missed flows that were due at a fixed rate, but had not started by the end
 * @param percentiles of the completed and missed flows' latency in milliseconds, by names such as {@code p99}
 * @param failures how often each cause occurred, the commonest first
 * @param cpu of each process that could be seen
 */
public record Figures(
        long completed,
        long failed,
        long missed,
        double perSecond,
        Map<String, Double> percentiles,
        Map<String, Long> failures,
        List<CpuCost> cpu) {
    Figures with(List<CpuCost> measured) {
        return new Figures(completed, failed, missed, perSecond, percentiles, failures, measured);
    }
}

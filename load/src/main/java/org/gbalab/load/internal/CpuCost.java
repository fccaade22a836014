package org.gbalab.load.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.gbalab.lab.internal.monitor.CpuTime;

/**
 * The processor time that one process has spent on each flow.
 *
 * @param of what runs in that process: its nodes, and perhaps the generator
 */
public record CpuCost(List<String> of, double microsPerFlow) {
    /** What the processes had used when so many flows had completed. */
    record Reading(List<CpuTime> times, long flows) {}

    /** Only for the processes that are in both readings. {@code own} names the generator's. */
    static List<CpuCost> between(Reading first, Reading last, String own) {
        long flows = last.flows() - first.flows();
        List<CpuCost> costs = new ArrayList<>();
        for (CpuTime end : last.times()) {
            List<String> of = Stream.concat(
                            end.process().equals(own) ? Stream.of("generator") : Stream.empty(), end.nodes().stream())
                    .toList();
            first.times().stream()
                    .filter(start -> start.process().equals(end.process()) && flows > 0 && !of.isEmpty())
                    .forEach(start -> costs.add(
                            new CpuCost(of, end.used().minus(start.used()).toNanos() / 1000.0 / flows)));
        }
        return List.copyOf(costs);
    }
}

package org.gbalab.console.internal;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.lab.internal.MessageCounts;
import org.gbalab.lab.internal.MessageCounts.Kind;
import org.gbalab.lab.internal.MessageCounts.Series;
import org.gbalab.lab.internal.Nodes;
import org.gbalab.lab.internal.monitor.Monitors.Counted;

/** Adds up what the lab's processes have counted. The counts of one that has ended stay, so that no total falls. */
final class Traffic {
    /** The totals of one interface between two parties. */
    record LinkTotals(String point, String client, String server, long requests, long answers, long failures) {}

    private final LabRuntime lab;
    private final MessageCounts own;
    private final Map<String, Counted> processes = new ConcurrentHashMap<>();

    Traffic(LabRuntime lab) {
        this.lab = lab;
        own = MessageCounts.of(lab.context().runtime().trace());
    }

    /** A node that has stopped still counts as this process's, since the process has counted its messages. */
    void update(Counted latest) {
        processes.merge(
                latest.process(),
                latest,
                (before, now) -> new Counted(
                        now.process(),
                        Stream.concat(before.nodes().stream(), now.nodes().stream())
                                .collect(Collectors.toSet()),
                        now.counts()));
    }

    /**
     * Both ends count a message between two processes, and only one end does if the other is someone else's equipment. So the
     * total is the larger of what the servers and what the clients have counted.
     */
    synchronized Map<Series, Long> totals() {
        update(new Counted(
                lab.id(),
                Nodes.network().stream().filter(lab.network()::runsHere).collect(Collectors.toSet()),
                own.snapshot()));
        Map<Series, Long> atServers = new HashMap<>();
        Map<Series, Long> atClients = new HashMap<>();
        for (Counted process : processes.values()) {
            process.counts().forEach((key, count) -> {
                boolean serves =
                        process.nodes().stream().anyMatch(node -> node.name().equals(key.server()));
                (serves ? atServers : atClients).merge(key, count, Long::sum);
            });
        }
        atClients.forEach((key, count) -> atServers.merge(key, count, Math::max));
        return atServers;
    }

    /** Those that have carried a message. */
    List<LinkTotals> links() {
        return totals().entrySet().stream()
                .filter(count -> !count.getKey().client().equals(count.getKey().server()))
                .collect(Collectors.groupingBy(count -> List.of(
                        count.getKey().point(),
                        count.getKey().client(),
                        count.getKey().server())))
                .values()
                .stream()
                .map(Traffic::link)
                .sorted(Comparator.comparing(LinkTotals::point)
                        .thenComparing(LinkTotals::client)
                        .thenComparing(LinkTotals::server))
                .toList();
    }

    private static LinkTotals link(List<Map.Entry<Series, Long>> counts) {
        Series any = counts.get(0).getKey();
        return new LinkTotals(
                any.point(),
                any.client(),
                any.server(),
                sum(counts, key -> key.kind() == Kind.REQUEST),
                sum(counts, key -> key.kind() == Kind.ANSWER),
                sum(counts, key -> key.kind() == Kind.ANSWER && Exchange.isFailure(key.code())));
    }

    private static long sum(List<Map.Entry<Series, Long>> counts, Predicate<Series> wanted) {
        return counts.stream()
                .filter(count -> wanted.test(count.getKey()))
                .mapToLong(Map.Entry::getValue)
                .sum();
    }
}

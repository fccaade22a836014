package org.gbalab.console.internal;

import static java.util.stream.Collectors.joining;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.lab.internal.MessageCounts.Kind;
import org.gbalab.lab.internal.MessageCounts.Series;
import org.gbalab.lab.internal.Nodes;
import org.gbalab.lab.internal.monitor.Monitors;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.http.HttpResponse;

/** Counts in Prometheus's text format. Every label's value comes from a fixed set, never from a peer's text. */
record Metrics(LabRuntime lab, Traffic traffic) {
    /** It may block. */
    HttpResponse scrape() {
        return HttpResponse.of(
                200, "text/plain; version=0.0.4; charset=utf-8", Octets.utf8(gauges() + counters(traffic.totals())));
    }

    private String gauges() {
        Map<String, Integer> up = new TreeMap<>();
        Nodes.network()
                .forEach(
                        node -> up.put(label("node", node.name()), lab.network().isUp(node) ? 1 : 0));
        return family("gbalab_node_up", "gauge", "Whether a node runs.", up)
                + family(
                        "gbalab_bootstrapping_sessions",
                        "gauge",
                        "Keys that the BSF holds.",
                        Map.of("", ConsoleRoutes.count(new Monitors(lab).sessions())));
    }

    private static String counters(Map<Series, Long> totals) {
        return counter(
                        "gbalab_messages_total",
                        "Requests and answers, by sender and receiver.",
                        totals,
                        Metrics::direction)
                + counter(
                        "gbalab_requests_total",
                        "Requests, by the node that gets them.",
                        totals,
                        key -> when(key.kind() == Kind.REQUEST, served(key)))
                + counter(
                        "gbalab_answers_total",
                        "Answers, by HTTP status or Diameter result.",
                        totals,
                        key -> when(
                                key.kind() == Kind.ANSWER && !key.code().isEmpty(),
                                served(key) + "," + label("code", key.code())))
                + counter(
                        "gbalab_diagnoses_total",
                        "Failed checks that were examined, by cause.",
                        totals,
                        key -> when(key.kind() == Kind.DIAGNOSIS, label("cause", key.code())))
                + counter(
                        "gbalab_deviations_total",
                        "Deviations from a specification, by kind.",
                        totals,
                        key -> when(key.kind() == Kind.DEVIATION, label("kind", key.code())));
    }

    private static Optional<String> direction(Series key) {
        boolean request = key.kind() == Kind.REQUEST;
        return when(
                request || key.kind() == Kind.ANSWER,
                String.join(
                        ",",
                        label("interface", key.point()),
                        label("from", request ? key.client() : key.server()),
                        label("to", request ? key.server() : key.client())));
    }

    private static String served(Series key) {
        return label("interface", key.point()) + "," + label("node", key.server());
    }

    private static Optional<String> when(boolean counted, String labels) {
        return counted ? Optional.of(labels) : Optional.empty();
    }

    private static String label(String name, String value) {
        return name + "=\"" + value + "\"";
    }

    /** {@code labels} is empty for what this counter leaves out. */
    private static String counter(
            String name, String help, Map<Series, Long> totals, Function<Series, Optional<String>> labels) {
        Map<String, Long> samples = new TreeMap<>();
        totals.forEach((key, count) -> labels.apply(key).ifPresent(sample -> samples.merge(sample, count, Long::sum)));
        return family(name, "counter", help, samples);
    }

    private static String family(String name, String type, String help, Map<String, ? extends Number> samples) {
        return "# HELP " + name + " " + help + "\n# TYPE " + name + " " + type + "\n"
                + samples.entrySet().stream()
                        .map(sample -> name + (sample.getKey().isEmpty() ? "" : "{" + sample.getKey() + "}") + " "
                                + sample.getValue() + "\n")
                        .collect(joining());
    }
}

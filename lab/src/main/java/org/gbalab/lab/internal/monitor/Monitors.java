package org.gbalab.lab.internal.monitor;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gbalab.diagnosis.internal.Finding;
import org.gbalab.lab.internal.LabEndpoints;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.lab.internal.MessageCounts;
import org.gbalab.lab.internal.MonitorRoutes;
import org.gbalab.lab.internal.Nodes;
import org.gbalab.nafkc.internal.keycenter.KeyCenter;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.admin.AdminClient;
import org.gbalab.net.internal.node.NodeType;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.store.internal.Json;
import org.gbalab.trace.internal.TraceEvent;
import org.gbalab.trace.internal.view.EventJson;

/** The lab's other processes, as far as they answer. Every method blocks. */
public final class Monitors {
    private static final Duration PATIENCE = Duration.ofSeconds(5);
    private static final long NEVER = 999_999_999_999_999L;

    /** One process, as its last answer showed it. */
    private record Watched(
            AdminClient client,
            String process,
            long seen,
            Set<NodeType> nodes,
            boolean knowsKeys,
            Map<MessageCounts.Series, Long> counts,
            List<String> refusals) {}

    /** What one process has counted since it was first watched. */
    public record Counted(String process, Set<NodeType> nodes, Map<MessageCounts.Series, Long> counts) {}

    private final LabRuntime lab;
    private final Map<HostPort, Watched> known = new ConcurrentHashMap<>();
    private volatile List<Watched> answering = List.of();

    public Monitors(LabRuntime lab) {
        this.lab = lab;
    }

    /** From here on, {@link #news} gives only what is still to happen. */
    public void skipHistory() {
        poll(NEVER);
    }

    /** Their events since the last call, in order of time. A message between two of them comes twice. */
    public List<TraceEvent> news() {
        return poll(0);
    }

    private synchronized List<TraceEvent> poll(long ofNewcomers) {
        List<TraceEvent> events = new ArrayList<>();
        List<Watched> answered = new ArrayList<>();
        askAll(client -> trace(client, ofNewcomers)).forEach((client, answer) -> {
            Watched process = new Watched(
                    client,
                    answer.path("process").asText(),
                    answer.path("latest").asLong(),
                    Set.copyOf(Json.list(answer.path("nodes"), node -> Nodes.named(node.asText()))),
                    answer.path("knowsKeys").asBoolean(true),
                    MessageCounts.read(answer.path("counts")),
                    Json.list(answer.path("refusals"), JsonNode::asText));
            known.put(client.address(), process);
            answered.add(process);
            events.addAll(Json.list(answer.path("events"), event -> EventJson.read(event, Nodes.vocabulary())));
        });
        answering = List.copyOf(answered);
        return events.stream().sorted(Comparator.comparing(TraceEvent::time)).toList();
    }

    /** A process that has restarted counts from 1 again. */
    private JsonNode trace(AdminClient client, long ofNewcomers) {
        Watched before = known.get(client.address());
        JsonNode answer = client.call("GET", "/trace?after=" + (before == null ? ofNewcomers : before.seen()));
        return before == null || before.process().equals(answer.path("process").asText())
                ? answer
                : client.call("GET", "/trace");
    }

    /** The nodes of the processes that gave the last news. */
    public Set<NodeType> nodes() {
        return answering.stream().flatMap(process -> process.nodes().stream()).collect(Collectors.toSet());
    }

    /** As of the last news. */
    public List<Counted> counts() {
        return answering.stream()
                .map(process -> new Counted(process.process(), process.nodes(), process.counts()))
                .toList();
    }

    /** Where their nodes are turned away by another, as of the last news. */
    public List<String> refusals() {
        return answering.stream()
                .flatMap(process -> process.refusals().stream())
                .toList();
    }

    /** Whether each of them can look subscribers up, which some diagnoses take. */
    public boolean allKnowKeys() {
        return answering.stream().allMatch(Watched::knowsKeys);
    }

    public void denyAtKeyCenter(Fields rule) {
        answering.stream()
                .filter(process -> process.nodes().contains(KeyCenter.TYPE))
                .forEach(process -> process.client().call("POST", "/key-center/deny", Json.object(rule.toMap())));
    }

    /** The answers of {@link MonitorRoutes#health}, this process's first. */
    public List<JsonNode> health() {
        return Stream.concat(
                        Stream.of(Json.parse(
                                new MonitorRoutes(lab).health().body().toText())),
                        askAll(client -> client.health().orElse(MissingNode.getInstance())).values().stream())
                .toList();
    }

    public List<Finding> findings() {
        return askAll(client -> client.call("GET", "/findings")).values().stream()
                .flatMap(JsonNode::valueStream)
                .map(finding -> Finding.read(Json.fields(finding)))
                .toList();
    }

    /** The answers of {@link MonitorRoutes#sessions}, this process's first. */
    public List<JsonNode> sessions() {
        return gather(new MonitorRoutes(lab).sessions(), client -> client.call("GET", "/sessions"));
    }

    /** The answers of {@link MonitorRoutes#subscriberState}, this process's first. */
    public List<JsonNode> subscriberState(JsonNode names) {
        return gather(
                new MonitorRoutes(lab).subscriberState(names),
                client -> client.call("POST", "/subscriber-state", names));
    }

    /** This process's first. With {@code others} false, that is all. */
    public List<CpuTime> cpuTimes(boolean others) {
        return Stream.concat(
                        Stream.of(new MonitorRoutes(lab).cpu()),
                        others ? askAll(client -> client.call("GET", "/cpu")).values().stream() : Stream.empty())
                .flatMap(answer -> CpuTime.read(answer).stream())
                .toList();
    }

    /** BSFs with a store all report the same sessions, so only the first of them counts. */
    private List<JsonNode> gather(JsonNode own, Function<AdminClient, JsonNode> question) {
        List<JsonNode> answers = Stream.concat(Stream.of(own), askAll(question).values().stream())
                .toList();
        answers.stream()
                .filter(answer -> answer.path("stored").asBoolean())
                .skip(1)
                .forEach(repeated -> ((ObjectNode) repeated).put("count", 0).putArray("sessions"));
        return answers;
    }

    /** All at once, so that one which hangs costs its patience only once. */
    private Map<AdminClient, JsonNode> askAll(Function<AdminClient, JsonNode> question) {
        Collection<HostPort> own = lab.network().endpoints().values();
        Map<AdminClient, CompletableFuture<JsonNode>> asked = new LinkedHashMap<>();
        lab.folder()
                .monitorToken()
                .ifPresent(token -> new LabEndpoints(lab.folder(), lab.context().settings())
                        .monitors().stream()
                                .filter(address -> !own.contains(address))
                                .map(address -> new AdminClient(address, token, PATIENCE))
                                .forEach(client -> asked.computeIfAbsent(
                                        client,
                                        first -> CompletableFuture.supplyAsync(
                                                () -> question.apply(client),
                                                task -> new DefaultThreadFactory("monitor", true)
                                                        .newThread(task)
                                                        .start()))));
        Map<AdminClient, JsonNode> answers = new LinkedHashMap<>();
        asked.forEach((client, answer) -> answer.exceptionally(silent -> MissingNode.getInstance())
                .thenAccept(json -> {
                    if (!json.isMissingNode() && !json.path("process").asText().equals(lab.id())) {
                        answers.put(client, json);
                    }
                })
                .join());
        return answers;
    }
}

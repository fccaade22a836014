package org.gbalab.lab.internal;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.gbalab.actors.internal.Settings;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.admin.AdminClient;
import org.gbalab.net.internal.node.NodeType;
import org.gbalab.store.internal.Json;
import org.gbalab.store.internal.TextFiles;

/**
 * Whether a lab works, as seen from its folder.
 *
 * @param problems sentences; none if it works
 * @param console the URL with its token, if a console of this folder runs
 */
public record LabStatus(List<NodeStatus> nodes, List<String> problems, Optional<String> console) {
    private static final Duration PATIENCE = Duration.ofSeconds(3);

    /** One node, with where it is said to listen by the keys of endpoints.json. */
    public record NodeStatus(NodeType node, boolean up, Map<String, List<HostPort>> endpoints) {}

    /** A node is up if one of the lab's processes says that it runs it, since someone else may have taken a crashed node's port. */
    public static LabStatus of(LabFolder folder, Settings settings, Collection<NodeType> required) {
        LabEndpoints listed = new LabEndpoints(folder, settings);
        List<JsonNode> processes = listed.monitors().stream()
                .distinct()
                .flatMap(address -> new AdminClient(address, "", PATIENCE).health().stream())
                .toList();
        Set<String> running = processes.stream()
                .flatMap(health -> health.path("nodes").valueStream())
                .map(JsonNode::asText)
                .collect(Collectors.toSet());
        List<NodeStatus> nodes = Nodes.all().stream()
                .map(node -> statusOf(node, listed, running))
                .toList();

        List<String> problems = new ArrayList<>();
        for (NodeStatus status : nodes) {
            if (!status.up() && required.contains(status.node())) {
                problems.add(status.node() + (status.endpoints().isEmpty() ? " is not running" : " does not answer"));
            }
        }
        for (JsonNode health : processes) {
            Optional.ofNullable(health.get("error")).map(JsonNode::asText).ifPresent(problems::add);
            problems.addAll(Json.list(health.path("refusals"), JsonNode::asText));
        }
        boolean hasConsole = nodes.stream()
                .anyMatch(status -> status.up() && status.endpoints().containsKey("console"));
        Optional<String> console = Optional.of(folder.consoleUrl())
                .filter(file -> hasConsole && Files.exists(file))
                .map(file -> TextFiles.read(file).strip());
        if (hasConsole && console.isEmpty()) {
            problems.add("the console is still starting");
        }
        return new LabStatus(nodes, List.copyOf(problems), console);
    }

    private static NodeStatus statusOf(NodeType node, LabEndpoints listed, Set<String> running) {
        Map<String, List<HostPort>> endpoints = new LinkedHashMap<>();
        node.endpoints().forEach(key -> endpoints.put(key, listed.find(key)));
        endpoints.values().removeIf(List::isEmpty);
        boolean up = node.party().isPresent()
                ? running.contains(node.name()) && !endpoints.isEmpty()
                : endpoints.values().stream().flatMap(List::stream).anyMatch(address -> address.accepts(PATIENCE));
        return new NodeStatus(node, up, endpoints);
    }
}

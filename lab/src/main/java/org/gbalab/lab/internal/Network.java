package org.gbalab.lab.internal;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import org.gbalab.actors.internal.Futures;
import org.gbalab.auc.internal.Auc;
import org.gbalab.bsf.internal.Bsf;
import org.gbalab.lab.internal.admin.AdminInterface;
import org.gbalab.lab.internal.admin.Administration;
import org.gbalab.lab.internal.admin.LocalAdministration;
import org.gbalab.lab.internal.admin.Stores;
import org.gbalab.lab.internal.console.Console;
import org.gbalab.nafkc.internal.keycenter.KeyCenter;
import org.gbalab.nafkc.internal.naf.Naf;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.Node;
import org.gbalab.net.internal.NodeContext;
import org.gbalab.net.internal.Parts;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.KeyPolicy;
import org.gbalab.store.internal.ExclusiveLock;

/** The nodes that run in this process. */
public final class Network implements AutoCloseable {
    private static final Duration LOCK_PATIENCE = Duration.ofSeconds(30);

    private record Running(Node node, Parts parts, Map<String, HostPort> endpoints) {}

    private final LabFolder folder;
    private final LabRuntime lab;
    private final Map<NodeName, Running> running = new ConcurrentSkipListMap<>(Comparator.reverseOrder());
    private volatile Optional<Administration> administration = Optional.empty();

    Network(LabFolder folder, LabRuntime lab) {
        this.folder = folder;
        this.lab = lab;
    }

    /** Starts the nodes, lets them try their peers once, and then lists them in endpoints.json. */
    public synchronized void start(Set<NodeName> wanted) {
        List<NodeName> names = wanted.stream()
                .filter(name -> !running.containsKey(name))
                .sorted()
                .toList();
        names.forEach(name -> running.put(name, Parts.open(parts -> start(name, parts))));
        names.stream()
                .flatMap(name -> requireNonNull(running.get(name)).node().connect().stream())
                .toList()
                .forEach(Futures::await);
        folder.endpoints().replace(List.of(), endpoints());
    }

    public void requireNotRunning(NodeName name) {
        lock(name).close();
    }

    private ExclusiveLock lock(NodeName name) {
        return ExclusiveLock.acquire(folder.lock("node-" + name), Duration.ZERO)
                .orElseThrow(() -> new LabException("the node " + name + " of " + folder.path()
                        + " is already running; stop it, or use another --dir"));
    }

    private Running start(NodeName name, Parts parts) {
        parts.add(lock(name));
        // What a crashed predecessor left there is no longer true.
        folder.endpoints().replace(name.endpointKeys(), Map.of());
        Map<String, HostPort> endpoints = new LinkedHashMap<>();
        Node node = switch (name) {
            case AUC -> startAuc(parts, endpoints);
            case BSF -> parts.add(Bsf.start(lab.context()));
            case NAF -> parts.add(Naf.start(lab.context()));
            case KEY_CENTER -> parts.add(KeyCenter.start(lab.context()));
            case CONSOLE -> parts.add(Console.start(lab));
        };
        endpoints.putAll(node.endpoints());
        parts.onClose(() -> folder.endpoints().replace(name.endpointKeys(), Map.of()));
        return new Running(node, parts, endpoints);
    }

    /** While it runs, the AuC's store is reached through the admin interface. */
    private Node startAuc(Parts parts, Map<String, HostPort> endpoints) {
        NodeContext node = lab.context();
        Stores stores = parts.add(Stores.open(folder, LOCK_PATIENCE)
                .orElseThrow(
                        () -> new LabException("another command keeps " + folder.aucStore() + " open; let it finish")));
        Auc auc = parts.add(Auc.start(node, stores.subscribers()));
        Administration local =
                new LocalAdministration(stores, node.settings(), node.runtime().clock(), auc::forget);
        administration = Optional.of(local);
        parts.onClose(() -> administration = Optional.empty());
        endpoints.put("admin", AdminInterface.open(lab, local, parts).address());
        return auc;
    }

    public synchronized void stop(NodeName name) {
        Optional.ofNullable(running.remove(name)).ifPresent(node -> node.parts().close());
    }

    public Map<String, HostPort> endpoints() {
        Map<String, HostPort> all = new TreeMap<>();
        running.values().forEach(node -> node.endpoints().forEach((key, address) -> all.put(key, address.reachable())));
        return all;
    }

    /** A node of this process, or else one that endpoints.json lists. */
    HostPort locate(String key) {
        return Optional.ofNullable(endpoints().get(key))
                .orElseGet(() -> folder.endpoints().require(key));
    }

    /** Present while the AuC runs here. */
    Optional<Administration> administration() {
        return administration;
    }

    /** The node of this kind, if it runs here. */
    public <N extends Node> Optional<N> node(Class<N> kind) {
        return running.values().stream()
                .map(Running::node)
                .filter(kind::isInstance)
                .map(kind::cast)
                .findFirst();
    }

    public boolean runsHere(NodeName name) {
        return running.containsKey(name);
    }

    /** Here or in another process. It may block. */
    public boolean isUp(NodeName name) {
        return runsHere(name)
                || listedAddress(name)
                        .filter(address -> address.accepts(Duration.ofSeconds(1)))
                        .isPresent();
    }

    /** Where endpoints.json says that a node listens. One that has crashed is still listed. */
    public Optional<HostPort> listedAddress(NodeName name) {
        return folder.endpoints().find(name.endpointKeys().get(0));
    }

    /** Adds one rule, until the Key Center stops. */
    public void denyAtKeyCenter(Fields rule) {
        rule.requireOnly(KeyPolicy.Rule.NAMES);
        KeyPolicy rules = new KeyPolicy(List.of(), List.of(KeyPolicy.Rule.read(rule)));
        node(KeyCenter.class)
                .orElseThrow(() -> new LabException("the Key Center is not running here"))
                .addPolicy(rules);
    }

    /** Clients stop before their servers. */
    @Override
    public void close() {
        running.keySet().forEach(this::stop);
    }
}

package org.gbalab.lab.internal;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Supplier;
import org.gbalab.actors.internal.Futures;
import org.gbalab.auc.internal.Auc;
import org.gbalab.bsf.internal.Bsf;
import org.gbalab.ims.internal.Registrar;
import org.gbalab.lab.internal.admin.AdminInterface;
import org.gbalab.lab.internal.admin.Administration;
import org.gbalab.lab.internal.admin.LocalAdministration;
import org.gbalab.lab.internal.admin.Stores;
import org.gbalab.lab.internal.console.Console;
import org.gbalab.nafkc.internal.keycenter.KeyCenter;
import org.gbalab.nafkc.internal.naf.Naf;
import org.gbalab.net.internal.Endpoints;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.Node;
import org.gbalab.net.internal.NodeContext;
import org.gbalab.net.internal.Parts;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.KeyPolicy;
import org.gbalab.store.internal.ExclusiveLock;

/** The nodes that run in this process. */
public final class Network implements Endpoints, AutoCloseable {
    private static final Duration LOCK_PATIENCE = Duration.ofSeconds(30);

    private record Running(Node node, Parts parts, Map<String, HostPort> endpoints) {}

    private final LabEndpoints elsewhere;
    private final LabFolder folder;
    private final LabRuntime lab;
    private final Parts shared = new Parts();
    private final Supplier<HostPort> monitor;
    private final Map<NodeName, Running> running = new ConcurrentSkipListMap<>(Comparator.reverseOrder());
    private volatile Map<String, HostPort> endpoints = Map.of();
    private volatile Optional<Administration> administration = Optional.empty();

    Network(LabEndpoints elsewhere, LabRuntime lab) {
        this.elsewhere = elsewhere;
        this.lab = lab;
        folder = elsewhere.folder();
        monitor = new Lazy<>(() -> shared.add(AdminInterface.monitor(lab)).address());
    }

    /** Starts the nodes, lets them try their peers once, and then lists them in endpoints.json. */
    public synchronized void start(Set<NodeName> wanted) {
        List<NodeName> names = wanted.stream()
                .filter(name -> !running.containsKey(name))
                .sorted()
                .toList();
        for (NodeName name : names) {
            running.put(name, Parts.open(parts -> start(name, parts)));
            collectEndpoints();
        }
        names.stream()
                .flatMap(name -> requireNonNull(running.get(name)).node().connect().stream())
                .toList()
                .forEach(Futures::await);
        names.forEach(name -> list(name, requireNonNull(running.get(name)).endpoints()));
    }

    void requireNotRunning(NodeName name) {
        lock(name).close();
    }

    private ExclusiveLock lock(NodeName name) {
        return ExclusiveLock.acquire(folder.lock("node-" + name + member(name)), Duration.ZERO)
                .orElseThrow(() -> new LabException("the node " + name + " of " + folder.path()
                        + " is already running; stop it, or use another --dir"));
    }

    /** What tells the members of a cluster apart in a folder that they share. */
    private String member(NodeName name) {
        return lab.context()
                .runtime()
                .member()
                .filter(self -> name.scalesOut())
                .map(self -> EndpointsFile.MEMBER + self.address())
                .orElse("");
    }

    private void list(NodeName name, Map<String, HostPort> addresses) {
        folder.endpoints().replace(name.endpointKeys(), addresses, member(name));
    }

    private Running start(NodeName name, Parts parts) {
        parts.add(lock(name));
        // What a crashed predecessor left there is no longer true.
        list(name, Map.of());
        Map<String, HostPort> own = new LinkedHashMap<>();
        Node node = switch (name) {
            case AUC -> startAuc(parts, own);
            case BSF -> parts.add(Bsf.start(lab.context()));
            case NAF -> parts.add(Naf.start(lab.context()));
            case KEY_CENTER -> parts.add(KeyCenter.start(lab.context()));
            case IMS -> parts.add(Registrar.start(lab.context()));
            case CONSOLE -> parts.add(Console.start(lab));
        };
        own.putAll(node.endpoints());
        if (administration.isEmpty()) {
            own.put(name.monitorKey(), monitor.get());
        }
        parts.onClose(() -> list(name, Map.of()));
        return new Running(node, parts, own);
    }

    /** While it runs, the AuC's store is reached through the admin interface. */
    private Node startAuc(Parts parts, Map<String, HostPort> own) {
        NodeContext node = lab.context();
        Stores stores = parts.add(Stores.open(folder, node.settings(), member(NodeName.AUC), LOCK_PATIENCE)
                .orElseThrow(() -> new LabException(
                        "another command keeps " + folder.aucStore(node.settings()) + " open; let it finish")));
        Auc auc = parts.add(Auc.start(node, stores.subscribers()));
        Administration local =
                new LocalAdministration(stores, node.settings(), node.runtime().clock(), auc::forget);
        administration = Optional.of(local);
        parts.onClose(() -> administration = Optional.empty());
        own.put("admin", AdminInterface.open(lab, local, parts).address());
        return auc;
    }

    public synchronized void stop(NodeName name) {
        Optional<Running> stopping = Optional.ofNullable(running.remove(name));
        collectEndpoints();
        stopping.ifPresent(node -> node.parts().close());
    }

    private void collectEndpoints() {
        Map<String, HostPort> all = new TreeMap<>();
        running.values().forEach(node -> node.endpoints().forEach((key, address) -> all.put(key, address.reachable())));
        endpoints = Collections.unmodifiableMap(all);
    }

    /** Those of this process. */
    public Map<String, HostPort> endpoints() {
        return endpoints;
    }

    /** A node of this process, or else wherever it is listed. */
    @Override
    public List<HostPort> all(String key) {
        HostPort own = endpoints.get(key);
        return own == null ? elsewhere.all(key) : List.of(own);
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
                || listedAddresses(name).stream().anyMatch(address -> address.accepts(Duration.ofSeconds(1)));
    }

    /** Where a node is said to listen. One that has crashed is still listed. */
    public List<HostPort> listedAddresses(NodeName name) {
        return elsewhere.find(name.endpointKeys().get(0));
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
        shared.close();
    }
}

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
import java.util.function.Supplier;
import org.gbalab.actors.internal.Futures;
import org.gbalab.auc.internal.Auc;
import org.gbalab.bsf.internal.Bsf;
import org.gbalab.lab.internal.admin.AdminHandler;
import org.gbalab.lab.internal.admin.Administration;
import org.gbalab.lab.internal.admin.LocalAdministration;
import org.gbalab.lab.internal.admin.Stores;
import org.gbalab.lab.internal.diagnosis.Finding;
import org.gbalab.nafkc.internal.keycenter.KeyCenter;
import org.gbalab.nafkc.internal.naf.Naf;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.Node;
import org.gbalab.net.internal.NodeContext;
import org.gbalab.net.internal.Parts;
import org.gbalab.net.internal.http.HttpService;
import org.gbalab.net.internal.http.JettyListener;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.internal.KeyPolicy;
import org.gbalab.store.internal.ExclusiveLock;
import org.gbalab.store.internal.TextFiles;

/** The nodes that run in this process. */
public final class Network implements AutoCloseable {
    private static final Duration LOCK_PATIENCE = Duration.ofSeconds(30);

    private record Running(Node node, Parts parts, Map<String, HostPort> endpoints) {}

    private final LabFolder folder;
    private final Supplier<NodeContext> context;
    private final Supplier<List<Finding>> findings;
    private final Map<NodeName, Running> running = new ConcurrentSkipListMap<>(Comparator.reverseOrder());
    private volatile Optional<Administration> administration = Optional.empty();

    Network(LabFolder folder, Supplier<NodeContext> context, Supplier<List<Finding>> findings) {
        this.folder = folder;
        this.context = context;
        this.findings = findings;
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

    private Running start(NodeName name, Parts parts) {
        parts.add(ExclusiveLock.acquire(folder.lock("node-" + name), Duration.ZERO)
                .orElseThrow(() -> new LabException("the node " + name + " of " + folder.path()
                        + " is already running; stop it, or use another --dir")));
        // What a crashed predecessor left there is no longer true.
        folder.endpoints().replace(name.endpointKeys(), Map.of());
        Map<String, HostPort> endpoints = new LinkedHashMap<>();
        Node node = switch (name) {
            case AUC -> startAuc(parts, endpoints);
            case BSF -> parts.add(Bsf.start(context.get()));
            case NAF -> parts.add(Naf.start(context.get()));
            case KEY_CENTER -> parts.add(KeyCenter.start(context.get()));
        };
        endpoints.putAll(node.endpoints());
        parts.onClose(() -> folder.endpoints().replace(name.endpointKeys(), Map.of()));
        return new Running(node, parts, endpoints);
    }

    /** While it runs, the AuC's store is reached through the admin interface. */
    private Node startAuc(Parts parts, Map<String, HostPort> endpoints) {
        NodeContext node = context.get();
        Stores stores = parts.add(Stores.open(folder, LOCK_PATIENCE)
                .orElseThrow(
                        () -> new LabException("another command keeps " + folder.aucStore() + " open; let it finish")));
        Auc auc = parts.add(Auc.start(node, stores.subscribers()));
        Administration local =
                new LocalAdministration(stores, node.settings(), node.runtime().clock(), auc::forget, findings);
        administration = Optional.of(local);
        parts.onClose(() -> administration = Optional.empty());
        HttpService admin = new HttpService(
                "the admin interface",
                Optional.empty(),
                new AdminHandler(
                        local,
                        TextFiles.read(folder.adminToken()).strip(),
                        node.sockets().workers()));
        endpoints.put(
                "admin",
                parts.add(new JettyListener(
                                node.listenAddress("admin"),
                                admin,
                                node.runtime().trace()))
                        .address());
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

    public void addKeyCenterPolicy(KeyPolicy rules) {
        ((KeyCenter) Optional.ofNullable(running.get(NodeName.KEY_CENTER))
                        .orElseThrow(() -> new LabException("the Key Center is not running"))
                        .node())
                .addPolicy(rules);
    }

    /** Clients stop before their servers. */
    @Override
    public void close() {
        running.keySet().forEach(this::stop);
    }
}

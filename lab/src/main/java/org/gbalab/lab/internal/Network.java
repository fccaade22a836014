package org.gbalab.lab.internal;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.gbalab.actors.internal.Futures;
import org.gbalab.auc.internal.Auc;
import org.gbalab.nafkc.internal.keycenter.KeyCenter;
import org.gbalab.net.internal.Endpoints;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.Resources;
import org.gbalab.net.internal.node.Node;
import org.gbalab.net.internal.node.NodeType;
import org.gbalab.net.internal.tls.NodeCertificate;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.gba.KeyPolicy;
import org.gbalab.store.internal.ExclusiveLock;
import org.gbalab.subscribers.internal.Administration;

/** The nodes that run in this process. */
public final class Network implements Endpoints, AutoCloseable {

    private record Running(Node node, Resources resources, Map<String, HostPort> endpoints) {}

    private final LabEndpoints elsewhere;
    private final LabFolder folder;
    private final LabRuntime lab;
    private final Resources shared = new Resources();
    private final Supplier<HostPort> monitor;
    private final Map<NodeType, Running> running = new ConcurrentSkipListMap<>(
            Comparator.<NodeType>comparingInt(Nodes.all()::indexOf).reversed());
    private volatile Map<String, HostPort> endpoints = Map.of();

    Network(LabEndpoints elsewhere, LabRuntime lab) {
        this.elsewhere = elsewhere;
        this.lab = lab;
        folder = elsewhere.folder();
        monitor = new Lazy<>(() -> shared.add(AdminInterface.monitor(lab)).address());
    }

    /** Starts the nodes, lets them try their peers once, and then lists them all at once in endpoints.json. */
    public synchronized void start(Collection<NodeType> wanted) {
        List<NodeType> names = Nodes.inStartingOrder(wanted).stream()
                .filter(name -> !running.containsKey(name))
                .toList();
        for (NodeType name : names) {
            running.put(name, Resources.open(resources -> start(name, resources)));
            collectEndpoints();
        }
        names.stream()
                .flatMap(name -> requireNonNull(running.get(name)).node().connect().stream())
                .toList()
                .forEach(Futures::await);
        folder.endpoints()
                .replace(names.stream()
                        .map(name ->
                                listing(name, requireNonNull(running.get(name)).endpoints()))
                        .toList());
    }

    void requireNotRunning(NodeType name) {
        lock(name).close();
    }

    private ExclusiveLock lock(NodeType name) {
        return ExclusiveLock.acquire(folder.lock("node-" + name + member(name)), Duration.ZERO)
                .orElseThrow(() -> new LabException("the node " + name + " of " + folder.path()
                        + " is already running; stop it, or use another --dir"));
    }

    /** What tells the members of a cluster apart in a folder that they share. */
    String member(NodeType name) {
        return lab.context()
                .runtime()
                .member()
                .filter(self -> name.scalesOut())
                .map(self -> EndpointsFile.MEMBER + self.address())
                .orElse("");
    }

    private EndpointsFile.Listing listing(NodeType name, Map<String, HostPort> addresses) {
        return new EndpointsFile.Listing(
                Stream.concat(name.endpoints().stream(), Stream.of(monitorKey(name)))
                        .toList(),
                addresses,
                member(name));
    }

    private void unlist(NodeType name) {
        folder.endpoints().replace(List.of(listing(name, Map.of())));
    }

    private Running start(NodeType name, Resources resources) {
        resources.add(lock(name));
        // What a crashed predecessor left there is no longer true.
        unlist(name);
        Node node = resources.add(Nodes.start(name, lab));
        Map<String, HostPort> own = new LinkedHashMap<>(node.endpoints());
        // In the AuC's process, the admin interface has the monitor's routes too.
        if (!name.equals(Auc.TYPE) && !runsHere(Auc.TYPE)) {
            own.put(monitorKey(name), monitor.get());
        }
        resources.onClose(() -> unlist(name));
        return new Running(node, resources, own);
    }

    private static String monitorKey(NodeType name) {
        return name + "-" + LabEndpoints.MONITOR;
    }

    public synchronized void stop(NodeType name) {
        Optional<Running> stopping = Optional.ofNullable(running.remove(name));
        collectEndpoints();
        stopping.ifPresent(node -> node.resources().close());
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

    /** Where one of the lab's nodes turns away another that runs here. Each is a sentence. */
    public List<String> refusals() {
        return Stream.concat(
                        running.values().stream().flatMap(each -> each.node().refusals().stream()),
                        new Mismatches(this, lab.context().settings()).all())
                .toList();
    }

    Optional<NodeCertificate> certificateOf(NodeType node) {
        return new CertificateRenewal(folder, lab.context().settings()).certificateOf(node);
    }

    /** Present while the AuC runs here. */
    Optional<Administration> administration() {
        return node(AdministeredAuc.class).map(AdministeredAuc::administration);
    }

    /** The node of this kind, if it runs here. */
    public <N extends Node> Optional<N> node(Class<N> kind) {
        return running.values().stream()
                .map(Running::node)
                .filter(kind::isInstance)
                .map(kind::cast)
                .findFirst();
    }

    public boolean runsHere(NodeType name) {
        return running.containsKey(name);
    }

    /** Here or in another process. It may block. */
    public boolean isUp(NodeType name) {
        return runsHere(name)
                || listedAddresses(name).stream().anyMatch(address -> address.accepts(Duration.ofSeconds(1)));
    }

    /** Where a node is said to listen. One that has crashed is still listed. */
    public List<HostPort> listedAddresses(NodeType name) {
        return elsewhere.find(name.endpoints().get(0));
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

package org.gbalab.net.internal.node;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.Listener;
import org.gbalab.net.internal.Resources;
import org.gbalab.net.internal.diameter.DiameterClient;

/** A running network node. */
public abstract class Node implements AutoCloseable {
    private final Resources resources;
    private final Map<String, HostPort> endpoints = new LinkedHashMap<>();
    private final List<DiameterClient> clients = new ArrayList<>();

    protected Node(Resources resources) {
        this.resources = resources;
    }

    /** Registers a listener under its key in endpoints.json. */
    protected final void listen(String key, Listener listener) {
        endpoints.put(key, resources.add(listener).address());
    }

    protected final DiameterClient use(DiameterClient client) {
        clients.add(resources.add(client));
        return client;
    }

    /** Makes another node a part of this one, with its listeners and peers. */
    protected final <N extends Node> N include(N inner) {
        Node node = resources.add(inner);
        endpoints.putAll(node.endpoints);
        clients.addAll(node.clients);
        return inner;
    }

    public final Map<String, HostPort> endpoints() {
        return Collections.unmodifiableMap(endpoints);
    }

    /** Connects to its Diameter peers, and from then on keeps trying. The stages end with the first attempts. */
    public final List<CompletionStage<Boolean>> connect() {
        return clients.stream().map(DiameterClient::start).toList();
    }

    /** Why another of the lab's nodes does not let this one connect. Each is a sentence. */
    public final List<String> refusals() {
        return clients.stream().flatMap(client -> client.refusals().stream()).toList();
    }

    @Override
    public final void close() {
        resources.close();
    }
}

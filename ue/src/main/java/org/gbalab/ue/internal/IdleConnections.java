package org.gbalab.ue.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.http.HttpConnection;

/** Open connections that no procedure is using. The one used last goes out first, so that those not needed time out. */
final class IdleConnections {
    private static final int LIMIT = 1024;

    private final Map<HostPort, Deque<HttpConnection>> byAddress = new HashMap<>();

    synchronized Optional<HttpConnection> take(HostPort address) {
        Deque<HttpConnection> idle = byAddress.getOrDefault(address, new ArrayDeque<>(0));
        while (!idle.isEmpty() && idle.element().isUsedUp()) {
            idle.remove();
        }
        return Optional.ofNullable(idle.poll());
    }

    synchronized void keep(HostPort address, HttpConnection connection) {
        Deque<HttpConnection> idle = byAddress.computeIfAbsent(address, first -> new ArrayDeque<>());
        idle.push(connection);
        if (idle.size() > LIMIT) {
            idle.removeLast().close();
        }
    }
}

package org.gbalab.net.internal;

import java.time.Duration;
import java.util.function.Function;
import org.gbalab.actors.internal.ActorRuntime;
import org.gbalab.actors.internal.Settings;
import org.gbalab.net.internal.tls.Pki;

/**
 * What the lab gives each node.
 *
 * @param endpoints where the lab's other nodes listen now, by the keys of endpoints.json. It may block
 */
public record NodeContext(
        ActorRuntime runtime, Sockets sockets, Settings settings, Pki pki, Function<String, HostPort> endpoints) {

    public HostPort listenAddress(String key) {
        return settings.read("listen." + key, HostPort::parse);
    }

    /** Long enough for an actor that has to ask a Diameter peer, which it may have to connect to first. */
    public Duration askTimeout() {
        return settings.duration("diameter.timeout").multipliedBy(3).plusSeconds(5);
    }
}

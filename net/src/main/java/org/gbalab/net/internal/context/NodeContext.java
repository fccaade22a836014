package org.gbalab.net.internal.context;

import java.time.Duration;
import org.gbalab.actors.internal.Quota;
import org.gbalab.actors.internal.Settings;
import org.gbalab.actors.internal.runtime.ActorRuntime;
import org.gbalab.net.internal.Endpoints;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.Sockets;
import org.gbalab.net.internal.http.SharedPort;
import org.gbalab.net.internal.tls.Pki;
import org.gbalab.trace.internal.Deviations;

/** What the lab gives each node. */
public record NodeContext(
        ActorRuntime runtime, Sockets sockets, Settings settings, Pki pki, Endpoints endpoints, SharedPort sharedPort) {
    public NodeContext(ActorRuntime runtime, Sockets sockets, Settings settings, Pki pki, Endpoints endpoints) {
        this(runtime, sockets, settings, pki, endpoints, new SharedPort(settings, sockets));
    }

    public HostPort listenAddress(String key) {
        return settings.read("listen." + key, HostPort::parse);
    }

    /** A new count with the limit of this name. */
    public Quota quota(String limit) {
        return new Quota(settings.integer("limits." + limit, 1, Integer.MAX_VALUE));
    }

    /** Long enough for an actor that has to ask a Diameter peer, which it may have to connect to first. */
    public Duration askTimeout() {
        return settings.duration("diameter.timeout").multipliedBy(3).plusSeconds(5);
    }

    public Deviations deviations() {
        return new Deviations(runtime.trace(), settings.flag("strict"));
    }
}

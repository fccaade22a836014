package org.gbalab.net.internal;

import java.util.Map;

/** A running network node. */
public interface Node extends AutoCloseable {
    /** Where it listens, by the keys of endpoints.json. */
    Map<String, HostPort> endpoints();

    @Override
    void close();
}

package org.gbalab.net.internal;

import java.util.List;

/** Where the lab's nodes listen now, by the keys of endpoints.json. It may block. */
public interface Endpoints {
    /** One address for each member. Throws an {@link UnreachableException} if there is none. */
    List<HostPort> all(String key);

    default HostPort first(String key) {
        return all(key).get(0);
    }
}

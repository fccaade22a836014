package org.gbalab.lab.internal;

import java.util.List;
import java.util.stream.Stream;
import org.gbalab.actors.internal.Settings;
import org.gbalab.net.internal.Endpoints;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.UnreachableException;

/** Where the lab's nodes are: what the section {@code endpoints} says or, where that is silent, endpoints.json. */
public record LabEndpoints(LabFolder folder, Settings settings) implements Endpoints {
    static final String MONITOR = "monitor";

    @Override
    public List<HostPort> all(String key) {
        List<HostPort> found = find(key);
        if (found.isEmpty()) {
            throw new UnreachableException("no running node offers " + key + ", according to "
                    + folder.endpoints().file() + "; start the lab with \"gbalab up\"");
        }
        return found;
    }

    /** A node that has crashed is still listed. */
    public List<HostPort> find(String key) {
        List<HostPort> given = given(key);
        return given.isEmpty() ? folder.endpoints().find(key::equals) : given;
    }

    public List<HostPort> given(String key) {
        return settings.list("endpoints." + key, HostPort::parse);
    }

    /** Wherever a process shows its trace. */
    public List<HostPort> monitors() {
        List<HostPort> given = given(MONITOR);
        return Stream.of(
                        find("admin"),
                        given.isEmpty() ? folder.endpoints().find(key -> key.endsWith("-" + MONITOR)) : given)
                .flatMap(List::stream)
                .toList();
    }
}

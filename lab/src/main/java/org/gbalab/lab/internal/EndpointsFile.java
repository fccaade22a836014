package org.gbalab.lab.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.UnreachableException;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.LabException;
import org.gbalab.store.internal.ExclusiveLock;
import org.gbalab.store.internal.Json;
import org.gbalab.store.internal.PrivateFiles;
import org.gbalab.store.internal.TextFiles;

/** endpoints.json: where the running nodes listen. Nodes in several processes share it. */
public record EndpointsFile(Path file, Path lock) {

    public HostPort require(String key) {
        return find(key)
                .orElseThrow(() -> new UnreachableException("no running node offers " + key + ", according to " + file
                        + "; start the lab with \"gbalab up\""));
    }

    public Optional<HostPort> find(String key) {
        return Optional.ofNullable(read().get(key))
                .map(address -> BadInputException.within(file.toString(), () -> HostPort.parse(address)));
    }

    private Map<String, String> read() {
        return Files.exists(file)
                ? BadInputException.within(
                        file.toString(),
                        () -> Json.fields(Json.parse(TextFiles.read(file))).toMap())
                : Map.of();
    }

    /** Replaces the entries under {@code keys}, and leaves the others. The file goes with its last entry. */
    void replace(Collection<String> keys, Map<String, HostPort> entries) {
        try (ExclusiveLock unused = ExclusiveLock.acquire(lock, Duration.ofSeconds(10))
                .orElseThrow(() -> new LabException("another process keeps " + file + " locked"))) {
            Map<String, String> all = new TreeMap<>(readOrNothing());
            all.keySet().removeAll(keys);
            entries.forEach((key, address) -> all.put(key, address.reachable().toString()));
            if (all.isEmpty()) {
                PrivateFiles.delete(file);
            } else {
                PrivateFiles.write(file, Json.object(all).toPrettyString() + "\n");
            }
        }
    }

    /** The file holds nothing that cannot be made again, so a damaged one need not stop a lab. */
    private Map<String, String> readOrNothing() {
        try {
            return read();
        } catch (BadInputException e) {
            return Map.of();
        }
    }
}

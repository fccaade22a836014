package org.gbalab.lab.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.gbalab.net.internal.HostPort;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.LabException;
import org.gbalab.store.internal.ExclusiveLock;
import org.gbalab.store.internal.Json;
import org.gbalab.store.internal.PrivateFiles;
import org.gbalab.store.internal.TextFiles;

/**
 * endpoints.json: where the running nodes listen. Nodes in several processes share it. Each member of a cluster is listed
 * under the key, {@code @} and its cluster address, and one of them also under the bare key.
 */
public record EndpointsFile(Path file, Path lock) {
    static final String MEMBER = "@";

    /** The addresses, of all members, under the keys that match. */
    List<HostPort> find(Predicate<String> keys) {
        return new TreeMap<>(read())
                .entrySet().stream()
                        .filter(entry -> keys.test(bare(entry.getKey())))
                        .map(entry -> BadInputException.within(file.toString(), () -> HostPort.parse(entry.getValue())))
                        .distinct()
                        .toList();
    }

    private static String bare(String key) {
        return key.replaceFirst(MEMBER + ".*", "");
    }

    private Map<String, String> read() {
        return Files.exists(file)
                ? BadInputException.within(
                        file.toString(),
                        () -> Json.fields(Json.parse(TextFiles.read(file))).toMap())
                : Map.of();
    }

    /** One member's entries under {@code keys} or, with no member, everyone's. */
    record Listing(Collection<String> keys, Map<String, HostPort> entries, String member) {
        private void putInto(Map<String, String> all) {
            all.keySet().removeIf(key -> keys.contains(bare(key)) && (key.equals(bare(key)) || key.endsWith(member)));
            entries.forEach(
                    (key, address) -> all.put(key + member, address.reachable().toString()));
        }
    }

    /** Makes all the changes in one write. The file goes with its last entry. */
    void replace(List<Listing> listings) {
        try (ExclusiveLock unused = ExclusiveLock.acquire(lock, Duration.ofSeconds(10))
                .orElseThrow(() -> new LabException("another process keeps " + file + " locked"))) {
            Map<String, String> all = new TreeMap<>(readOrNothing());
            listings.forEach(listing -> listing.putInto(all));
            new TreeMap<>(all).forEach((key, address) -> all.putIfAbsent(bare(key), address));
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

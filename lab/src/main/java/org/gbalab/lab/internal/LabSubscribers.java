package org.gbalab.lab.internal;

import java.nio.file.Files;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.gbalab.actors.internal.Settings;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.admin.AdminClient;
import org.gbalab.protocol.LabException;
import org.gbalab.store.internal.Sqlite;
import org.gbalab.store.internal.TextFiles;
import org.gbalab.subscribers.internal.Administration;
import org.gbalab.subscribers.internal.LocalAdministration;
import org.gbalab.subscribers.internal.RemoteAdministration;
import org.gbalab.subscribers.internal.Stores;

/** Finds the way to the subscribers of a lab folder, whether or not its AuC is running. */
public final class LabSubscribers {
    private static final Duration CONNECT_PATIENCE = Duration.ofSeconds(2);

    private LabSubscribers() {}

    /** Empty unless an AuC of that lab runs. */
    public static Optional<AdminClient> runningAuc(LabFolder folder, Settings settings) {
        return new LabEndpoints(folder, settings)
                .find("admin").stream()
                        .filter(address -> address.accepts(CONNECT_PATIENCE))
                        .findFirst()
                        .map(address -> new AdminClient(
                                address, TextFiles.read(folder.adminToken()).strip(), Duration.ofHours(1)));
    }

    /** Whether there are subscribers to look up from this folder. Asking creates nothing. */
    public static boolean exists(LabFolder folder, Settings settings) {
        if (!new LabEndpoints(folder, settings).given("admin").isEmpty()) {
            return Files.exists(folder.adminToken());
        }
        return !(folder.aucStore(settings) instanceof Sqlite store) || Files.exists(store.file());
    }

    /** Goes through the admin interface of a running AuC. If none runs, and its store is within reach, it opens that itself. */
    public static <T> T using(LabFolder folder, Settings settings, Function<Administration, T> work) {
        List<HostPort> elsewhere = new LabEndpoints(folder, settings).given("admin");
        // The lock's holder may be another command, or a lab that is starting or stopping, so neither way may be open
        // just now.
        for (int attempt = 0; attempt < 300; attempt++) {
            // A free lock does not show that no AuC runs, if that is the member of a cluster.
            boolean lockDecides = attempt == 0 && elsewhere.isEmpty() && folder.aucStore(settings) instanceof Sqlite;
            Optional<AdminClient> running = lockDecides ? Optional.empty() : runningAuc(folder, settings);
            if (running.isPresent()) {
                return work.apply(new RemoteAdministration(running.get()));
            }
            if (!elsewhere.isEmpty()) {
                throw new LabException(
                        "no admin interface answers at " + elsewhere + "; start the AuC, or correct endpoints.admin");
            }
            Optional<Stores> stores = Stores.open(folder, settings, "", Duration.ofMillis(attempt == 0 ? 0 : 200));
            if (stores.isPresent()) {
                try (Stores own = stores.get()) {
                    return work.apply(new LocalAdministration(own, settings, InstantSource.system()));
                }
            }
        }
        throw new LabException("another process has kept " + folder.aucStore(settings)
                + " open for a minute, and no admin interface answers; let it finish, or stop it");
    }
}

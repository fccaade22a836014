package org.gbalab.lab.internal.admin;

import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.gbalab.actors.internal.Settings;
import org.gbalab.lab.internal.LabFolder;
import org.gbalab.lab.internal.diagnosis.Finding;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.store.internal.TextFiles;

/** What commands ask of a lab. Subscribers are named fields, as {@code subscriber add} takes them and {@code show} gives them. */
public interface Administration {
    int MAX_PAGE = 1000;

    /** Provisions the AuC and personalises the cards, for all of a range or none of it. Returns the first subscriber. */
    Fields add(Fields request);

    /** At most {@code limit} subscribers, in order of IMSI, from the first after {@code after}. */
    List<Fields> list(String after, int limit, boolean withKeys);

    Fields show(Imsi imsi, boolean withKeys);

    /** With the keys. */
    Optional<Fields> find(Impi impi);

    /** Deletes the card too. Returns what was removed. */
    Fields remove(Imsi imsi);

    /** The running lab's latest diagnoses, oldest first. */
    List<Finding> findings();

    /** Opens the stores itself if no AuC runs. Otherwise it goes through that AuC's admin interface. */
    static <T> T using(LabFolder folder, Settings settings, Function<Administration, T> work) {
        // The holder may be another command, or a lab that is starting or stopping, so neither way may be open just
        // now.
        for (int attempt = 0; attempt < 300; attempt++) {
            Optional<Stores> stores = Stores.open(folder, Duration.ofMillis(attempt == 0 ? 0 : 200));
            if (stores.isPresent()) {
                try (Stores own = stores.get()) {
                    return work.apply(
                            new LocalAdministration(own, settings, InstantSource.system(), impi -> {}, List::of));
                }
            }
            Optional<AdminClient> running = folder.endpoints()
                    .find("admin")
                    .filter(AdminClient::answers)
                    .map(address -> new AdminClient(
                            address, TextFiles.read(folder.adminToken()).strip()));
            if (running.isPresent()) {
                return work.apply(running.get());
            }
        }
        throw new LabException("another process has kept " + folder.aucStore()
                + " open for a minute, and no admin interface answers; stop that process");
    }
}

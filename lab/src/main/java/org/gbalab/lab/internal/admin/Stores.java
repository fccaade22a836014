package org.gbalab.lab.internal.admin;

import java.nio.file.Files;
import java.time.Duration;
import java.util.Optional;
import org.gbalab.auc.internal.SubscriberStore;
import org.gbalab.lab.internal.LabFolder;
import org.gbalab.net.internal.Parts;
import org.gbalab.store.internal.ExclusiveLock;
import org.gbalab.store.internal.PrivateFiles;
import org.gbalab.uicc.internal.CardStore;

/** The stores that provisioning writes, open under the lock that makes this process the AuC store's one writer. */
public record Stores(LabFolder folder, SubscriberStore subscribers, CardStore cards, Parts parts)
        implements AutoCloseable {

    /** Empty if another process still holds the lock when {@code patience} has run out. */
    public static Optional<Stores> open(LabFolder folder, Duration patience) {
        return ExclusiveLock.acquire(folder.lock("auc-store"), patience)
                .map(lock -> Parts.open(parts -> {
                    parts.add(lock);
                    // With the lock free, whatever is staged there was left by a crash.
                    if (Files.exists(folder.staging())) {
                        PrivateFiles.deleteFolder(folder.staging());
                    }
                    return new Stores(
                            folder,
                            parts.add(new SubscriberStore(folder.aucStore())),
                            parts.add(folder.openCards()),
                            parts);
                }));
    }

    @Override
    public void close() {
        parts.close();
    }
}

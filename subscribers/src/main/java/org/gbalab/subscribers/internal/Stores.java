package org.gbalab.subscribers.internal;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.gbalab.actors.internal.Settings;
import org.gbalab.auc.internal.SubscriberStore;
import org.gbalab.net.internal.Resources;
import org.gbalab.protocol.LabException;
import org.gbalab.store.internal.ExclusiveLock;
import org.gbalab.store.internal.PrivateFiles;
import org.gbalab.uicc.internal.CardStore;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The stores that provisioning writes, open under the lock that makes this process the one writer of the AuC's file. */
public final class Stores implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Stores.class);

    private final StoreLocations folder;
    private final Path staging;
    private final SubscriberStore subscribers;
    private final CardStore cards;
    private final Resources resources;
    /** The folders of intakes whose commit broke off. */
    private final Queue<Path> unfinished = new ConcurrentLinkedQueue<>();

    /** Empty if another process still holds the lock when {@code patience} has run out. Each {@code member} of a cluster has a lock of its own. */
    public static Optional<Stores> open(StoreLocations folder, Settings settings, String member, Duration patience) {
        return ExclusiveLock.acquire(folder.lock("auc-store" + member), patience)
                .map(lock -> Resources.open(resources -> {
                    resources.add(lock);
                    return new Stores(folder, settings, member, resources);
                }));
    }

    private Stores(StoreLocations folder, Settings settings, String member, Resources resources) {
        this.folder = folder;
        this.resources = resources;
        staging = folder.staging(member);
        subscribers = resources.add(new SubscriberStore(folder.aucStore(settings)));
        cards = resources.add(folder.openCards());
        // With the lock free, whatever is staged there was left by a crash.
        for (String name : requireNonNullElse(staging.toFile().list(), new String[0])) {
            Path left = staging.resolve(name);
            if (Staging.isCommitting(left)) {
                unfinished.add(left);
            } else {
                PrivateFiles.deleteFolder(left);
            }
        }
        recover();
    }

    public StoreLocations folder() {
        return folder;
    }

    public SubscriberStore subscribers() {
        return subscribers;
    }

    public CardStore cards() {
        return cards;
    }

    Path staging() {
        return staging;
    }

    void recoverLater(Path intake) {
        unfinished.add(intake);
    }

    /** Completes or drops each intake whose commit broke off. While a store is away, that waits for the next commit or start. */
    void recover() {
        for (Path left = unfinished.poll(); left != null; left = unfinished.poll()) {
            if (!Staging.isCommitting(left)) {
                continue;
            }
            try (Staging rows = new Staging(left)) {
                new CardSettlement(subscribers.provisioning(), cards, rows).recover();
            } catch (LabException e) {
                LOG.warn("The unfinished import in {} cannot be settled yet: {}", left, e.getMessage());
                unfinished.add(left);
                return;
            }
        }
    }

    @Override
    public void close() {
        resources.close();
    }
}

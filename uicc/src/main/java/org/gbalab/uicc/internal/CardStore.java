package org.gbalab.uicc.internal;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.gbalab.actors.internal.Randomness;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.apdu.CardLink;
import org.gbalab.protocol.internal.apdu.CardUnreachableException;
import org.gbalab.store.internal.Database;
import org.gbalab.store.internal.ExclusiveLock;
import org.gbalab.store.internal.Schema;
import org.gbalab.uicc.internal.memory.CardMemory;
import org.gbalab.uicc.internal.memory.MemoryFormat;

/** The simulated cards of a lab folder. Many processes may use the store, but only one holds each card. */
public final class CardStore implements AutoCloseable {
    private static final Schema SCHEMA =
            new Schema("cards", List.of(List.of("CREATE TABLE card (imsi TEXT PRIMARY KEY, memory TEXT NOT NULL)")));

    private final Database database;
    private final Path locks;

    public CardStore(Path file, Path locks) {
        database = Database.open(file, SCHEMA);
        this.locks = locks;
    }

    /** Stores new cards, all or none, in the place of any that these IMSIs had. */
    public void put(List<CardOrder> orders, CardProfile profile) {
        database.call(sql -> {
            for (CardOrder order : orders) {
                sql.update(
                        "INSERT INTO card VALUES (?, ?) ON CONFLICT (imsi) DO UPDATE SET memory = excluded.memory",
                        order.imsi().digits(),
                        MemoryFormat.write(profile.personalise(order)));
            }
            return orders.size();
        });
    }

    /** Takes the card until the link is closed. */
    public CardLink insert(Imsi imsi, Randomness randomness) {
        ExclusiveLock lock = lock(imsi);
        try {
            CardMemory memory = find(imsi)
                    .orElseThrow(() -> new BadInputException("there is no card for IMSI " + imsi
                            + "; see \"subscriber list\", or use \"subscriber add\""));
            return new SimulatedCard(
                    memory,
                    randomness,
                    changed -> database.call(sql -> sql.update(
                            "UPDATE card SET memory = ? WHERE imsi = ?", MemoryFormat.write(changed), imsi.digits())),
                    lock::close);
        } catch (RuntimeException e) {
            lock.close();
            throw e;
        }
    }

    /** The memory as it was last saved. */
    public Optional<CardMemory> find(Imsi imsi) {
        Optional<String> stored = database.call(
                sql -> sql.first("SELECT memory FROM card WHERE imsi = ?", row -> row.getString(1), imsi.digits()));
        try {
            return stored.map(MemoryFormat::read);
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            throw new LabException(
                    "the memory of the card for IMSI " + imsi + " is damaged (" + e.getMessage()
                            + "); remove the subscriber and add it again",
                    e);
        }
    }

    /** Runs {@code first} and then deletes the card, but does neither while the card is in use. */
    public void delete(Imsi imsi, Runnable first) {
        try (ExclusiveLock unused = lock(imsi)) {
            first.run();
            database.call(sql -> sql.update("DELETE FROM card WHERE imsi = ?", imsi.digits()));
        }
    }

    private ExclusiveLock lock(Imsi imsi) {
        return ExclusiveLock.acquire(locks.resolve("card-" + imsi), Duration.ZERO)
                .orElseThrow(() -> new CardUnreachableException(
                        "the card for IMSI " + imsi + " is in use by another command; let that finish, or stop it"));
    }

    @Override
    public void close() {
        database.close();
    }
}

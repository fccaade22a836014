package org.gbalab.uicc.internal;

import com.typesafe.config.ConfigException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.gbalab.actors.internal.Futures;
import org.gbalab.actors.internal.Randomness;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.Hash;
import org.gbalab.protocol.internal.aka.SqnArray;
import org.gbalab.protocol.internal.apdu.CardLink;
import org.gbalab.protocol.internal.apdu.CardUnreachableException;
import org.gbalab.protocol.internal.subscriber.Attributes;
import org.gbalab.protocol.internal.subscriber.SubscriberData;
import org.gbalab.store.internal.Database;
import org.gbalab.store.internal.ExclusiveLock;
import org.gbalab.store.internal.Json;
import org.gbalab.store.internal.Schema;
import org.gbalab.uicc.internal.memory.CardMemory;
import org.gbalab.uicc.internal.memory.MemoryFormat;

/**
 * The simulated cards of a lab folder. Many processes may use the store, but only one holds each card. Until a card is
 * first written to, the store holds only what fixes its content, which keeps a million cards small.
 */
public final class CardStore implements AutoCloseable {
    private static final Schema SCHEMA = new Schema(
            "cards",
            List.of(
                    List.of(
                            "CREATE TABLE profile (id TEXT PRIMARY KEY, settings TEXT NOT NULL)",
                            "CREATE TABLE card (imsi TEXT PRIMARY KEY, profile TEXT NOT NULL, personalisation TEXT NOT NULL, memory TEXT)")));

    private final Database database;
    private final Path locks;

    private record Stored(String profile, String order, Optional<String> memory) {
        CardMemory read() {
            return memory.map(MemoryFormat::read)
                    .orElseGet(() -> CardProfile.ofSnapshot(profile)
                            .personalise(CardOrder.read(Json.fields(Json.parse(order)))));
        }
    }

    public CardStore(Path file, Path locks) {
        database = Database.open(file, SCHEMA);
        this.locks = locks;
    }

    /** A card as the store keeps it until it is first used. {@code order} holds the keys. */
    public record Blank(String imsi, String order) {
        public static Blank of(CardOrder order) {
            return new Blank(order.imsi().digits(), Json.text(order.write()));
        }

        @Override
        public String toString() {
            return "the card for IMSI " + imsi;
        }
    }

    /** Stores new cards, all or none, in the place of any that these IMSIs had. */
    public void put(List<CardOrder> orders, CardProfile profile) {
        Futures.await(putLater(orders.stream().map(Blank::of).toList(), profile.snapshot()));
    }

    /** The same, for the {@link CardProfile#snapshot} of a profile. Whatever is asked of this store afterwards comes after it. */
    public CompletionStage<?> putLater(List<Blank> cards, String snapshot) {
        String id = Hash.SHA_256.of(Octets.utf8(snapshot)).slice(0, 12).toHex();
        return database.submit(sql -> {
            sql.update("REPLACE INTO profile VALUES (?, ?)", id, snapshot);
            return sql.insertAll(
                    "REPLACE INTO card (imsi, profile, personalisation) VALUES (...)",
                    cards,
                    card -> List.of(card.imsi(), id, card.order()));
        });
    }

    /** Deletes the cards of subscribers that never came to be. */
    public void discard(List<String> imsis) {
        database.call(sql -> {
            sql.updateAmong("DELETE FROM card WHERE imsi IN (...)", imsis);
            return true;
        });
    }

    /** Takes the card until the link is closed. */
    public CardLink insert(Imsi imsi, Randomness randomness) {
        ExclusiveLock lock = lock(imsi);
        try {
            return new SimulatedCard(require(imsi), randomness, changed -> save(imsi, changed), lock::close);
        } catch (RuntimeException e) {
            lock.close();
            throw e;
        }
    }

    /** Makes the card believe that it has accepted {@code sqn}, and nothing higher. */
    public void setSqn(Imsi imsi, Sqn sqn) {
        try (ExclusiveLock unused = lock(imsi)) {
            save(imsi, require(imsi).with(SqnArray.at(sqn)));
        }
    }

    /** Programs the card anew in what {@code change} alters of its order. All else stays as use has left it. It runs {@code first}
     * before it saves the card, but not if the card is in use or cannot take the change.
     */
    public <T> T change(Imsi imsi, UnaryOperator<SubscriberData> change, Supplier<T> first) {
        try (ExclusiveLock unused = lock(imsi)) {
            CardMemory used = require(imsi);
            Stored stored = stored(imsi).orElseThrow();
            CardProfile profile = CardProfile.ofSnapshot(stored.profile());
            CardOrder before = CardOrder.read(Json.fields(Json.parse(stored.order())));
            SubscriberData wanted = change.apply(before.toData());
            CardOrder after = before.changedTo(wanted);
            CardMemory memory = new Reprogramming(profile.personalise(before), profile.personalise(after))
                    .applyTo(used, wanted.has(Attributes.PIN), wanted.has(Attributes.CARD_SQN));
            T result = first.get();
            database.call(sql -> sql.update(
                    "UPDATE card SET personalisation = ?, memory = ? WHERE imsi = ?",
                    Json.object(after.write()).toString(),
                    MemoryFormat.write(memory),
                    imsi.digits()));
            return result;
        }
    }

    private Optional<Stored> stored(Imsi imsi) {
        return database.call(sql -> sql.first(
                "SELECT settings, personalisation, memory FROM card JOIN profile ON profile.id = card.profile WHERE imsi = ?",
                row -> new Stored(row.getString(1), row.getString(2), Optional.ofNullable(row.getString(3))),
                imsi.digits()));
    }

    /** The memory as it was last saved. */
    public Optional<CardMemory> find(Imsi imsi) {
        Optional<Stored> stored = stored(imsi);
        try {
            return stored.map(Stored::read);
        } catch (IllegalArgumentException | IndexOutOfBoundsException | ConfigException e) {
            throw new LabException(
                    "the memory of the card for IMSI " + imsi + " is damaged (" + e.getMessage()
                            + "); remove the subscriber and add it again",
                    e);
        }
    }

    /** Runs {@code first} and then deletes the card, but does neither while the card is in use. */
    public <T> T delete(Imsi imsi, Supplier<T> first) {
        try (ExclusiveLock unused = lock(imsi)) {
            T result = first.get();
            database.call(sql -> sql.update("DELETE FROM card WHERE imsi = ?", imsi.digits()));
            return result;
        }
    }

    /** Refuses a card that someone holds. A card that has never been held has no lock file, and is not given one. */
    public void requireFree(Imsi imsi) {
        if (Files.exists(lockFile(imsi))) {
            lock(imsi).close();
        }
    }

    private CardMemory require(Imsi imsi) {
        return find(imsi)
                .orElseThrow(() -> new BadInputException(
                        "there is no card for IMSI " + imsi + "; see \"subscriber list\", or use \"subscriber add\""));
    }

    private void save(Imsi imsi, CardMemory memory) {
        database.call(sql ->
                sql.update("UPDATE card SET memory = ? WHERE imsi = ?", MemoryFormat.write(memory), imsi.digits()));
    }

    private ExclusiveLock lock(Imsi imsi) {
        return ExclusiveLock.acquire(lockFile(imsi), Duration.ZERO)
                .orElseThrow(() -> new CardUnreachableException(
                        "the card for IMSI " + imsi + " is in use by another command; let that finish, or stop it"));
    }

    private Path lockFile(Imsi imsi) {
        return locks.resolve("card-" + imsi);
    }

    @Override
    public void close() {
        database.close();
    }
}

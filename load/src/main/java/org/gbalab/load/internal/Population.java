package org.gbalab.load.internal;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gbalab.actors.internal.Randomness;
import org.gbalab.actors.internal.Settings;
import org.gbalab.auc.internal.SubscriberStore;
import org.gbalab.auc.internal.Subscription;
import org.gbalab.lab.internal.LabFolder;
import org.gbalab.lab.internal.LabInit;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.subscriber.Plmn;
import org.gbalab.subscribers.internal.Administration;
import org.gbalab.subscribers.internal.Enrolment;
import org.gbalab.subscribers.internal.IntakeRow;
import org.gbalab.subscribers.internal.transfer.Reading;
import org.gbalab.subscribers.internal.transfer.SubscriberFile;

/** The subscribers of a run. */
public final class Population {

    private Population() {}

    /** Subscribers for GBA_U, each with random keys of its own. */
    public static Stream<Subscription> invented(Plmn home, int count) {
        Randomness randomness = new Randomness();
        return IntStream.range(0, count)
                .mapToObj(i -> Enrolment.subscriptionOf(
                        LabInit.randomSubscriber(home.imsi("3", i + 1), GbaMode.U, randomness), home));
    }

    /** The first of a file in any format that {@code subscriber import} reads. Where it does not say, they are for GBA_U. {@code notes} is told what was assumed or left unused. */
    public static List<Subscription> read(Path file, Fields defaults, Plmn home, int limit, Consumer<String> notes) {
        Map<Impi, Subscription> subscribers = new LinkedHashMap<>();
        Reading reading = new Reading(
                new Fields(Map.of("gba", "u")).plus(defaults.toMap()), home, Reading.ShortImsis.REFUSE, row -> {
                    if (subscribers.size() < limit) {
                        Subscription subscriber =
                                IntakeRow.parse(row).read(stated -> Enrolment.subscriptionOf(stated, home));
                        subscribers.putIfAbsent(subscriber.impi(), subscriber);
                    }
                });
        BadInputException.within(file.toString(), () -> SubscriberFile.read(file, reading));
        reading.notes().forEach(notes);
        return List.copyOf(subscribers.values());
    }

    /** The first that a lab has. */
    public static List<Subscription> of(Administration lab, int limit) {
        List<Subscription> subscribers = new ArrayList<>();
        for (String after = "";
                subscribers.size() < limit;
                after = subscribers.get(subscribers.size() - 1).imsi().digits()) {
            if (!subscribers.addAll(
                    lab.list(after, Math.min(Administration.MAX_PAGE, limit - subscribers.size()), true).stream()
                            .map(Subscription::of)
                            .toList())) {
                break;
            }
        }
        if (subscribers.isEmpty()) {
            throw new BadInputException("the lab has no subscribers; add some with \"subscriber add --count\"");
        }
        return subscribers;
    }

    /** Writes them into the store of an AuC that is not running yet. They get no cards there. */
    public static void provision(LabFolder folder, Settings settings, Stream<Subscription> subscribers) {
        try (SubscriberStore store = new SubscriberStore(folder.aucStore(settings))) {
            Instant now = Instant.now();
            store.transact(records -> {
                for (Iterator<Subscription> each = subscribers.iterator(); each.hasNext(); ) {
                    records.add(each.next(), now);
                }
                return true;
            });
        }
    }
}

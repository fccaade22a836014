package org.gbalab.subscribers.internal;

import static org.gbalab.protocol.internal.subscriber.Attributes.ICCID;
import static org.gbalab.protocol.internal.subscriber.Attributes.IMPI;
import static org.gbalab.protocol.internal.subscriber.Attributes.IMPUS;
import static org.gbalab.protocol.internal.subscriber.Attributes.IMSI;
import static org.gbalab.protocol.internal.subscriber.Attributes.MSISDN;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.aka.Op;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.subscriber.SubscriberData;

/** What commands ask of a lab's subscribers. */
public interface Administration {
    int MAX_PAGE = 1000;
    int MAX_COUNT = 10_000_000;

    /** Takes the {@link Intake#OPTIONS}. */
    Intake intake(Fields options);

    /** At most {@code limit} subscribers, in order of IMSI, from the first after {@code after}. */
    List<SubscriberData> list(String after, int limit, boolean withKeys);

    SubscriberData show(Imsi imsi, boolean withKeys);

    /** With the keys. The IMPI may be the one that an ME derives for the subscriber's USIM. */
    Optional<SubscriberData> find(Impi impi);

    /** The OPs that users have given, latest first. */
    List<Op> operatorKeys();

    /**
     * Changes what {@code fields} names, and keeps the rest. The simulated card changes only in what is named for it, such as
     * {@code pin}; with {@link SubscriberChange#UPDATE_CARD} it also takes the AuC's new values. Returns the new record.
     */
    SubscriberData change(Imsi imsi, Fields fields);

    /** Moves the AuC's counter, up or down. The card is not told. */
    SubscriberData setSqn(Imsi imsi, Sqn sqn);

    /** Deletes the card and the call settings too. Returns what was removed. */
    SubscriberData remove(Imsi imsi);

    /** Provisions the AuC and personalises the card. */
    default SubscriberData add(SubscriberData subscriber) {
        return add(subscriber, 1, new Fields(Map.of()));
    }

    /** The same for a user's text, which may also have a card profile, and a {@code count} of subscribers. Returns the first. */
    default SubscriberData add(Fields request) {
        request.requireOnly(
                Stream.concat(SubscriberData.SETTABLE.stream(), Stream.of("count", "profile", "profileText"))
                        .collect(Collectors.toSet()));
        return add(
                SubscriberData.parse(request.only(SubscriberData.SETTABLE)),
                request.integer("count", 1, MAX_COUNT).orElse(1),
                request.only(Intake.OPTIONS));
    }

    private SubscriberData add(SubscriberData subscriber, int count, Fields options) {
        Imsi first = subscriber.get(IMSI);
        if (count > 1 && Stream.of(IMPI, ICCID, IMPUS, MSISDN).anyMatch(subscriber::has)) {
            throw new BadInputException(
                    "with count, each subscriber's impi, impus and iccid follow from the IMSI, and cannot be given; nor can an msisdn");
        }
        BadInputException.within("count", () -> first.plus(count - 1));
        try (Intake intake = intake(options)) {
            for (int from = 0; from < count; from += Intake.BATCH) {
                intake.stage(IntStream.range(from, Math.min(count, from + Intake.BATCH))
                        .mapToObj(i -> IntakeRow.of(subscriber.with(IMSI, first.plus(i))))
                        .toList());
            }
            intake.commit();
        }
        return show(first, false);
    }

    /** Hands over every subscriber, a page at a time. */
    default void forEachPage(boolean withKeys, Consumer<List<SubscriberData>> reader) {
        for (List<SubscriberData> page = list("", MAX_PAGE, withKeys);
                !page.isEmpty();
                page = list(page.get(page.size() - 1).get(IMSI).digits(), MAX_PAGE, withKeys)) {
            reader.accept(page);
        }
    }
}

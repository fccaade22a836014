package org.gbalab.console.internal;

import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.trace.internal.ReferencePoint;
import org.gbalab.trace.internal.TraceEvent;
import org.gbalab.trace.internal.view.RecentEvents;

/** The events that the console keeps, each with its subscriber, and the filters over them. */
final class FlowLog {
    /**
     * One event.
     *
     * @param id counts the events as they arrive, so it stays the same whatever the filter
     * @param owner the IMPI, or empty
     */
    record Entry(long id, TraceEvent event, String owner) {}

    /** It keeps the ids above {@code since}, up to {@code until}. */
    record Filter(
            long since, long until, Predicate<String> owner, Optional<ReferencePoint> point, boolean failuresOnly) {
        private boolean keeps(Exchange exchange, String itsOwner) {
            return owner.test(itsOwner)
                    && point.map(exchange.first().point()::equals).orElse(true)
                    && (!failuresOnly || exchange.needsAttention());
        }
    }

    /** In order of time. {@code latest} is the id of the newest event, whether or not the filter keeps it. */
    record View(long latest, List<Entry> entries) {
        List<TraceEvent> events() {
            return entries.stream().map(Entry::event).toList();
        }

        /** The card's events do not count, since they are many, small, and mostly folded. */
        View last(int count) {
            int from = entries.size();
            for (int left = count; from > 0 && left > 0; from--) {
                left -= entries.get(from - 1).event().point() == ReferencePoint.APDU ? 0 : 1;
            }
            return new View(latest, entries.subList(from, entries.size()));
        }
    }

    private final RecentEvents recent;
    private final InstantSource clock;
    private final Owners owners = new Owners();
    private final Object running = new Object();

    FlowLog(RecentEvents recent, InstantSource clock) {
        this.recent = recent;
        this.clock = clock;
    }

    long latest() {
        return recent.after(Long.MAX_VALUE).latest();
    }

    /** Runs one flow at a time, since only the time tells whose card a command went to. */
    <T> T runAs(Impi impi, Supplier<T> flow) {
        synchronized (running) {
            owners.runStarts(impi.text(), clock.instant());
            try {
                return flow.get();
            } finally {
                owners.runEnds(clock.instant());
            }
        }
    }

    View view(Filter filter) {
        RecentEvents.Slice slice = recent.after(0);
        IdentityHashMap<TraceEvent, Long> ids = new IdentityHashMap<>();
        long id = slice.latest() - slice.events().size();
        for (TraceEvent event : slice.events()) {
            ids.put(event, ++id);
        }
        List<Exchange> exchanges = Exchange.in(slice.inOrderOfTime().events());
        List<String> impis = owners.of(exchanges);
        List<Entry> kept = new ArrayList<>();
        for (int i = 0; i < exchanges.size(); i++) {
            String owner = impis.get(i);
            if (filter.keeps(exchanges.get(i), owner)) {
                exchanges
                        .get(i)
                        .events()
                        .forEach(event -> kept.add(new Entry(ids.getOrDefault(event, 0L), event, owner)));
            }
        }
        return new View(
                slice.latest(),
                kept.stream()
                        .filter(entry -> entry.id() > filter.since() && entry.id() <= filter.until())
                        .sorted(Comparator.comparing(
                                        (Entry entry) -> entry.event().time())
                                .thenComparing(Entry::id))
                        .toList());
    }
}

package org.gbalab.bsf.internal;

import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.gbalab.protocol.gba.Impi;

/**
 * Subscribers' holdings in memory, and an index of B-TIDs and TMPIs. The index only says where to look: an alias counts if the
 * holdings that it leads to still have it. Any thread may use a page.
 */
final class Page {
    private record Lead(Impi impi, Instant expires) {}

    private final Map<Impi, Holdings> holdings = new ConcurrentHashMap<>();
    private final Map<String, Lead> index = new ConcurrentHashMap<>();

    /** Gives those that the subscriber had before. */
    Optional<Holdings> swap(Holdings fresh) {
        return Optional.ofNullable(holdings.put(fresh.impi(), fresh));
    }

    Optional<Holdings> of(Impi impi) {
        return Optional.ofNullable(holdings.get(impi));
    }

    void register(String alias, Impi impi, Instant expires) {
        index.put(alias, new Lead(impi, expires));
    }

    /** Has no effect if the alias has gone to another subscriber meanwhile. */
    void withdraw(String alias, Impi impi) {
        index.computeIfPresent(alias, (same, lead) -> lead.impi().equals(impi) ? null : lead);
    }

    Optional<Impi> resolve(String alias) {
        return Optional.ofNullable(index.get(alias)).map(Lead::impi);
    }

    void sweep(Instant now) {
        index.values().removeIf(lead -> !now.isBefore(lead.expires()));
        holdings.keySet()
                .forEach(impi -> holdings.computeIfPresent(
                        impi, (same, held) -> held.at(now).orElse(null)));
    }

    boolean isEmpty() {
        return holdings.isEmpty() && index.isEmpty();
    }

    /** The live sessions on these pages: those of {@code impis} or, if there are none, everyone's. */
    static Bsf.Census census(Collection<Page> pages, List<Impi> impis, int limit, Instant now) {
        Supplier<Stream<Session>> live = () -> pages.stream()
                .flatMap(page -> impis.isEmpty()
                        ? page.holdings.values().stream()
                        : impis.stream().distinct().flatMap(impi -> page.of(impi).stream()))
                .flatMap(held -> held.sessionAt(now).stream());
        return new Bsf.Census(
                live.get().count(),
                live.get().limit(limit).map(Session::withoutKey).toList(),
                false);
    }
}

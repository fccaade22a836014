package org.gbalab.bsf.internal;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.Impi;

/** Sessions in the memory of one process. A subscriber has one actor there, so no two of its runs arrive at once. */
class LocalSessions implements Sessions {
    private final Page page = new Page();
    private final InstantSource clock;

    LocalSessions(InstantSource clock) {
        this.clock = clock;
    }

    @Override
    public CompletionStage<Optional<Instant>> keep(Session session, Optional<IssuedTmpi> tmpi, Instant begun) {
        Impi impi = session.impi();
        Holdings fresh = new Holdings(impi, Optional.of(session), tmpi);
        page.swap(fresh).ifPresent(old -> old.forEachAlias((alias, expires) -> page.withdraw(alias, impi)));
        fresh.forEachAlias((alias, expires) -> page.register(alias, impi, expires));
        return completedFuture(Optional.empty());
    }

    @Override
    public CompletionStage<Optional<Session>> find(Btid btid) {
        return completedFuture(behind(btid.text()).flatMap(held -> held.sessionOf(btid, clock.instant())));
    }

    @Override
    public CompletionStage<Optional<Impi>> ownerOf(String tmpi) {
        return completedFuture(
                behind(tmpi).filter(held -> held.hasTmpi(tmpi, clock.instant())).map(Holdings::impi));
    }

    private Optional<Holdings> behind(String alias) {
        return page.resolve(alias).flatMap(page::of);
    }

    @Override
    public CompletionStage<?> sweep() {
        page.sweep(clock.instant());
        return completedFuture(true);
    }

    @Override
    public Bsf.Census census(List<Impi> impis, int limit) {
        return Page.census(List.of(page), impis, limit, clock.instant());
    }

    @Override
    public void close() {}
}

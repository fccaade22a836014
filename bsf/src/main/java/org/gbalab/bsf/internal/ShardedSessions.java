package org.gbalab.bsf.internal;

import static java.util.concurrent.CompletableFuture.completedFuture;

import akka.Done;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.gbalab.actors.internal.Entities;
import org.gbalab.actors.internal.LabClock;
import org.gbalab.actors.internal.runtime.ActorRuntime;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.Impi;

/** Sessions in the memory of a cluster. The IMPI chooses the page for the holdings, and each alias the page for its index entry. */
final class ShardedSessions implements Sessions {
    private static final List<String> PAGES =
            IntStream.range(0, 240).mapToObj(Integer::toString).toList();

    private final Set<Page> here = ConcurrentHashMap.newKeySet();
    private final LabClock clock;
    private final Entities<PageActor.Command> pages;

    ShardedSessions(ActorRuntime runtime, Duration askTimeout) {
        clock = runtime.clock();
        pages = runtime.sharedEntities(
                "page", PageActor.Command.class, askTimeout, entity -> PageActor.create(entity, clock, here));
    }

    @Override
    public CompletionStage<Optional<Instant>> keep(Session session, Optional<IssuedTmpi> tmpi, Instant begun) {
        Impi impi = session.impi();
        Holdings fresh = new Holdings(impi, Optional.of(session), tmpi);
        List<CompletionStage<?>> steps = new ArrayList<>();
        steps.add(pages.<PageActor.Found>ask(pageOf(impi.text()), replyTo -> new PageActor.Swap(fresh, replyTo))
                .thenAccept(before -> before.holdings().ifPresent(old -> withdraw(old, fresh))));
        fresh.forEachAlias((alias, expires) -> steps.add(
                pages.<Done>ask(pageOf(alias), replyTo -> new PageActor.Register(alias, impi, expires, replyTo))));
        return CompletableFuture.allOf(
                        steps.stream().map(CompletionStage::toCompletableFuture).toArray(CompletableFuture<?>[]::new))
                .thenApply(done -> Optional.empty());
    }

    private void withdraw(Holdings old, Holdings fresh) {
        old.forEachAlias((alias, expires) -> {
            if (!fresh.hasAlias(alias)) {
                pages.tell(pageOf(alias), new PageActor.Withdraw(alias, old.impi()));
            }
        });
    }

    @Override
    public CompletionStage<Optional<Session>> find(Btid btid) {
        return behind(btid.text()).thenApply(found -> found.flatMap(held -> held.sessionOf(btid, clock.instant())));
    }

    @Override
    public CompletionStage<Optional<Impi>> ownerOf(String tmpi) {
        return behind(tmpi)
                .thenApply(found -> found.filter(held -> held.hasTmpi(tmpi, clock.instant()))
                        .map(Holdings::impi));
    }

    private CompletionStage<Optional<Holdings>> behind(String alias) {
        return pages.<PageActor.Resolved>ask(pageOf(alias), replyTo -> new PageActor.Resolve(alias, replyTo))
                .thenCompose(
                        resolved -> resolved.impi().map(this::holdingsOf).orElse(completedFuture(Optional.empty())));
    }

    private CompletionStage<Optional<Holdings>> holdingsOf(Impi impi) {
        return pages.<PageActor.Found>ask(pageOf(impi.text()), replyTo -> new PageActor.Find(impi, replyTo))
                .thenApply(PageActor.Found::holdings);
    }

    /** Each page sweeps itself. */
    @Override
    public CompletionStage<?> sweep() {
        return completedFuture(true);
    }

    /** Of this member's pages. */
    @Override
    public Bsf.Census census(List<Impi> impis, int limit) {
        return Page.census(here, impis, limit, clock.instant());
    }

    @Override
    public void close() {
        pages.close();
    }

    private static String pageOf(String name) {
        return PAGES.get(Math.floorMod(name.hashCode(), PAGES.size()));
    }
}

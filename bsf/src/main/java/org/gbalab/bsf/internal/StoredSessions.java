package org.gbalab.bsf.internal;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.gbalab.actors.internal.Futures;
import org.gbalab.net.internal.Resources;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.store.internal.Database;
import org.gbalab.store.internal.Engine;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sessions in a database. Nothing is cached, so every member of a cluster knows every session, and none that has been replaced. */
final class StoredSessions implements Sessions {
    private static final Logger LOG = LoggerFactory.getLogger(StoredSessions.class);
    private static final int SWEPT_AT_ONCE = 500;

    private record Write(
            Session session, Optional<IssuedTmpi> tmpi, Instant begun, CompletableFuture<Optional<Instant>> result) {}

    private final Resources resources = new Resources();
    private final InstantSource clock;
    private final Database writer;
    private final Database reader;
    private final AtomicBoolean failing = new AtomicBoolean();

    /** Those that wait for the commit before theirs. Empty while no commit is under way. Guarded by {@code this}. */
    private Optional<List<Write>> next = Optional.empty();

    StoredSessions(Engine engine, InstantSource clock) {
        this.clock = clock;
        try {
            writer = resources.add(Database.open(engine, SessionTable.SCHEMA));
            // A write may wait for a row that a frozen member has locked, or for the disk. Zn must not wait behind it.
            reader = resources.add(writer.openReader());
        } catch (RuntimeException e) {
            resources.close();
            throw e;
        }
    }

    @Override
    public CompletionStage<Optional<Instant>> keep(Session session, Optional<IssuedTmpi> tmpi, Instant begun) {
        Write write = new Write(session, tmpi, begun, new CompletableFuture<>());
        if (!joinsNextGroup(write)) {
            commit(List.of(write));
        }
        return write.result();
    }

    private synchronized boolean joinsNextGroup(Write write) {
        boolean busy = next.isPresent();
        if (busy) {
            next.get().add(write);
        } else {
            next = Optional.of(new ArrayList<>());
        }
        return busy;
    }

    private synchronized List<Write> takeNextGroup() {
        List<Write> group = next.orElseThrow();
        next = group.isEmpty() ? Optional.empty() : Optional.of(new ArrayList<>());
        return group;
    }

    /** In order of IMPI, so that two members cannot each wait for a row that the other has. */
    private void commit(List<Write> unordered) {
        List<Write> group = unordered.stream()
                .sorted(Comparator.comparing(write -> write.session().impi().text()))
                .toList();
        submit(writer, sql -> {
                    List<Optional<Instant>> results = new ArrayList<>();
                    for (Write write : group) {
                        results.add(new SessionTable(sql).put(write.session(), write.tmpi(), write.begun()));
                    }
                    return results;
                })
                .whenComplete((results, failure) -> {
                    for (int i = 0; i < group.size(); i++) {
                        if (failure == null) {
                            group.get(i).result().complete(results.get(i));
                        } else {
                            group.get(i).result().completeExceptionally(failure);
                        }
                    }
                    List<Write> following = takeNextGroup();
                    if (!following.isEmpty()) {
                        commit(following);
                    }
                });
    }

    @Override
    public CompletionStage<Optional<Session>> find(Btid btid) {
        return submit(reader, sql -> new SessionTable(sql).find(btid, clock.instant()));
    }

    @Override
    public CompletionStage<Optional<Impi>> ownerOf(String tmpi) {
        return submit(reader, sql -> new SessionTable(sql).ownerOf(tmpi, clock.instant()));
    }

    /** In steps, between which sessions are written. */
    @Override
    public CompletionStage<?> sweep() {
        return sweepOn();
    }

    private CompletionStage<Boolean> sweepOn() {
        return submit(writer, sql -> new SessionTable(sql).sweep(clock.instant(), SWEPT_AT_ONCE))
                .thenCompose(more -> more ? sweepOn() : completedFuture(true));
    }

    @Override
    public Bsf.Census census(List<Impi> impis, int limit) {
        return reader.call(sql -> new SessionTable(sql).census(impis, limit, clock.instant()));
    }

    @Override
    public boolean isAvailable() {
        return reader.isConnected();
    }

    /** The cause names the database, so it goes to the log and not to a client. Of failures in a row, the first is logged. */
    private <T> CompletionStage<T> submit(Database database, Database.Work<T> work) {
        return database.submit(work).handle((result, failure) -> {
            if (failure == null) {
                failing.set(false);
                return result;
            }
            if (!failing.getAndSet(true)) {
                LOG.error("The BSF cannot use its sessions: {}", Futures.message(failure));
            }
            throw new CompletionException(new TimeoutException("the BSF cannot use its database"));
        });
    }

    @Override
    public void close() {
        resources.close();
    }
}

package org.gbalab.bsf.internal;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.Impi;

/**
 * Where the BSF keeps what its runs leave behind: one session and one TMPI for each subscriber. A stage that cannot be served just
 * now fails with a {@link java.util.concurrent.TimeoutException}.
 */
interface Sessions extends AutoCloseable {
    /**
     * Puts these in the place of what the subscriber had, or else gives the beginning of the later run that has
     * overtaken this one. Only a store refuses a run so: in memory, the last to be answered counts.
     */
    CompletionStage<Optional<Instant>> keep(Session session, Optional<IssuedTmpi> tmpi, Instant begun);

    /** Empty if it has expired, has been replaced, or never existed. */
    CompletionStage<Optional<Session>> find(Btid btid);

    CompletionStage<Optional<Impi>> ownerOf(String tmpi);

    /** Drops what has expired. Nothing that has expired is found, even before this. */
    CompletionStage<?> sweep();

    /** For people to look at; it may block. With no {@code impis}, it is of all subscribers. */
    Bsf.Census census(List<Impi> impis, int limit);

    /** False while its database does not answer. */
    default boolean isAvailable() {
        return true;
    }

    @Override
    void close();
}

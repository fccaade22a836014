package org.gbalab.bsf.internal;

import akka.Done;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.stream.IntStream;
import org.gbalab.actors.internal.Entities;
import org.gbalab.protocol.gba.Impi;

/** The directory from B-TIDs and TMPIs to the subscriber behind each. Its pages are entities, so it shards too. */
record Aliases(Entities<AliasActor.Command> pages) {
    private static final List<String> PAGES =
            IntStream.range(0, 240).mapToObj(Integer::toString).toList();

    CompletionStage<Done> register(String alias, Impi impi, Instant expires) {
        return pages.ask(pageOf(alias), replyTo -> new AliasActor.Register(alias, impi, expires, replyTo));
    }

    void withdraw(String alias, Impi impi) {
        pages.tell(pageOf(alias), new AliasActor.Withdraw(alias, impi));
    }

    CompletionStage<Optional<Impi>> resolve(String alias) {
        return pages.<AliasActor.Resolved>ask(pageOf(alias), replyTo -> new AliasActor.Resolve(alias, replyTo))
                .thenApply(AliasActor.Resolved::impi);
    }

    private static String pageOf(String alias) {
        return PAGES.get(Math.floorMod(alias.hashCode(), PAGES.size()));
    }
}

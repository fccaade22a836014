package org.gbalab.actors.internal;

import akka.actor.typed.ActorRef;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;

/** Actors addressed by id. Each starts with its first message, and lives until it passivates itself. */
public interface Entities<C> extends AutoCloseable {
    void tell(String id, C message);

    <R> CompletionStage<R> ask(String id, Function<ActorRef<R>, C> message);

    /** Stops them all. */
    @Override
    void close();
}

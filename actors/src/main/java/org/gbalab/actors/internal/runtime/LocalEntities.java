package org.gbalab.actors.internal.runtime;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import java.time.Duration;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.gbalab.actors.internal.Entities;

/** Entities that all live in this process. */
record LocalEntities<C>(ActorHandle<LocalRegion.Command> region, ActorSystem<?> system, Duration timeout)
        implements Entities<C> {
    @Override
    public void tell(String id, C message) {
        region.tell(new LocalRegion.Deliver(id, message));
    }

    @Override
    public <R> CompletionStage<R> ask(String id, Function<ActorRef<R>, C> message) {
        Reply<R> reply = new Reply<>();
        tell(id, message.apply(reply));
        return reply.within(timeout, system);
    }

    @Override
    public void close() {
        region.stop();
    }
}

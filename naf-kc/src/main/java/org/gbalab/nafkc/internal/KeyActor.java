package org.gbalab.nafkc.internal;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Receive;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.gbalab.actors.internal.EntityContext;
import org.gbalab.actors.internal.LabClock;
import org.gbalab.actors.internal.Lease;
import org.gbalab.actors.internal.Quota;
import org.gbalab.actors.internal.Supervision;
import org.gbalab.protocol.internal.diameter.NafKeyRequest;

/** Holds the keys for one B-TID and NAF_ID until they expire. If there was no room to keep them, it asks the BSF again. */
final class KeyActor extends AbstractBehavior<KeyActor.Command> {
    sealed interface Command {}

    record Find(NafKeyRequest request, ActorRef<KeyLookup> replyTo) implements Command {}

    private record Answered(KeyLookup lookup) implements Command {}

    private record Sweep() implements Command {}

    private final Lease<Command> lease;
    private final Quota room;
    private final KeySource bsf;
    private final List<ActorRef<KeyLookup>> waiting = new ArrayList<>();
    private Optional<KeyLookup.Found> held = Optional.empty();

    /** A failure stops it, and those who wait for the BSF are refused. It loses only a copy of the keys, for which its successor asks again. */
    static Behavior<Command> create(EntityContext<Command> entity, LabClock clock, Quota room, KeySource bsf) {
        return Lease.setup(entity, clock, new Sweep(), (context, lease) -> {
            KeyActor actor = new KeyActor(context, lease, room, bsf);
            return Supervision.stop(actor, actor::release);
        });
    }

    private KeyActor(ActorContext<Command> context, Lease<Command> lease, Quota room, KeySource bsf) {
        super(context);
        this.room = room;
        this.lease = lease;
        this.bsf = bsf;
    }

    @Override
    public Receive<Command> createReceive() {
        return newReceiveBuilder()
                .onMessage(Find.class, this::onFind)
                .onMessage(Answered.class, this::onAnswered)
                .onMessage(Sweep.class, sweep -> sweep())
                .build();
    }

    private void release() {
        drop();
        waiting.forEach(replyTo -> replyTo.tell(new KeyLookup.Unavailable("the request for the key was lost")));
    }

    private void drop() {
        held.ifPresent(kept -> room.giveBack(1));
        held = Optional.empty();
    }

    private Behavior<Command> onFind(Find find) {
        if (held.isPresent() && !lease.clock().hasPassed(held.get().expires())) {
            find.replyTo().tell(held.get());
            return this;
        }
        waiting.add(find.replyTo());
        if (waiting.size() == 1) {
            getContext().pipeToSelf(bsf.ask(find.request()), (lookup, never) -> new Answered(lookup));
        }
        return this;
    }

    private Behavior<Command> onAnswered(Answered answered) {
        drop();
        if (answered.lookup() instanceof KeyLookup.Found found && room.take()) {
            held = Optional.of(found);
        }
        waiting.forEach(replyTo -> replyTo.tell(answered.lookup()));
        waiting.clear();
        return sweep();
    }

    private Behavior<Command> sweep() {
        return waiting.isEmpty()
                ? lease.until(held.map(KeyLookup.Found::expires).orElse(Instant.MIN))
                : this;
    }
}

package org.gbalab.actors.internal.runtime;

import static java.util.Objects.requireNonNullElse;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.gbalab.actors.internal.EntityContext;
import org.gbalab.actors.internal.Supervision;

/** The parent of one family of entities. It starts each on demand, and holds its messages while it stops. */
final class LocalRegion<C> extends AbstractBehavior<LocalRegion.Command> {
    sealed interface Command {}

    record Deliver(String id, Object message) implements Command {}

    private record Passivate(String id) implements Command {}

    private record Stopped(String id) implements Command {}

    private final Class<C> commands;
    private final Function<EntityContext<C>, Behavior<C>> factory;
    private final Map<String, ActorRef<C>> entities = new HashMap<>();
    private final Map<String, List<Deliver>> heldWhileStopping = new HashMap<>();

    /** A failure loses one message. To stop would end every entity, and leave the node deaf for good. */
    static <C> Behavior<Command> create(Class<C> commands, Function<EntityContext<C>, Behavior<C>> factory) {
        return Supervision.resume(Behaviors.setup(context -> new LocalRegion<>(context, commands, factory)));
    }

    private LocalRegion(
            ActorContext<Command> context, Class<C> commands, Function<EntityContext<C>, Behavior<C>> factory) {
        super(context);
        this.commands = commands;
        this.factory = factory;
    }

    @Override
    public Receive<Command> createReceive() {
        return newReceiveBuilder()
                .onMessage(Deliver.class, this::onDeliver)
                .onMessage(Passivate.class, this::onPassivate)
                .onMessage(Stopped.class, this::onStopped)
                .build();
    }

    private Behavior<Command> onDeliver(Deliver delivery) {
        List<Deliver> held = heldWhileStopping.get(delivery.id());
        if (held == null) {
            entities.computeIfAbsent(delivery.id(), this::start).tell(commands.cast(delivery.message()));
        } else {
            held.add(delivery);
        }
        return this;
    }

    private Behavior<Command> onPassivate(Passivate passivate) {
        ActorRef<C> entity = entities.get(passivate.id());
        if (entity != null) {
            heldWhileStopping.put(passivate.id(), new ArrayList<>());
            ActorHandle.stop(entity);
        }
        return this;
    }

    private Behavior<Command> onStopped(Stopped stopped) {
        entities.remove(stopped.id());
        requireNonNullElse(heldWhileStopping.remove(stopped.id()), List.<Deliver>of())
                .forEach(this::onDeliver);
        return this;
    }

    private ActorRef<C> start(String id) {
        ActorRef<C> entity = getContext()
                .spawnAnonymous(
                        factory.apply(new Place<>(id, getContext().getSelf())), DispatcherSelector.sameAsParent());
        getContext().watchWith(entity, new Stopped(id));
        return entity;
    }

    private record Place<C>(String id, ActorRef<Command> region) implements EntityContext<C> {
        @Override
        public Behavior<C> passivate() {
            region.tell(new Passivate(id));
            return Behaviors.receiveMessage(late -> {
                region.tell(new Deliver(id, late));
                return Behaviors.same();
            });
        }
    }
}

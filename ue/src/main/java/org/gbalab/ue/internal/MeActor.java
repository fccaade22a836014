package org.gbalab.ue.internal;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.SupervisorStrategy;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import akka.pattern.StatusReply;
import java.util.function.Function;

/** Owns one ME: it runs one procedure at a time, and checks for the card in between. A restart would lose GBA_ME's Ks. */
final class MeActor extends AbstractBehavior<MeActor.Command> {
    sealed interface Command {}

    record Perform<T>(Function<MobileEquipment, T> work, ActorRef<StatusReply<T>> replyTo) implements Command {
        void on(MobileEquipment me) {
            try {
                replyTo.tell(StatusReply.success(work.apply(me)));
            } catch (RuntimeException e) {
                replyTo.tell(StatusReply.error(e));
            }
        }
    }

    private record Silence() implements Command {}

    private final MobileEquipment me;

    static Behavior<Command> create(MobileEquipment me) {
        return Behaviors.supervise(Behaviors.<Command>setup(context -> new MeActor(context, me)))
                .onFailure(SupervisorStrategy.resume());
    }

    private MeActor(ActorContext<Command> context, MobileEquipment me) {
        super(context);
        this.me = me;
        context.setReceiveTimeout(me.presenceInterval(), new Silence());
    }

    @Override
    public Receive<Command> createReceive() {
        return newReceiveBuilder().onAnyMessage(this::onCommand).build();
    }

    private Behavior<Command> onCommand(Command command) {
        if (command instanceof Perform<?> perform) {
            perform.on(me);
        } else {
            me.checkPresence();
        }
        return this;
    }
}

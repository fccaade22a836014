package org.gbalab.bsf.internal;

import akka.Done;
import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Receive;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.gbalab.actors.internal.Entities;
import org.gbalab.actors.internal.EntityContext;
import org.gbalab.actors.internal.LabClock;
import org.gbalab.actors.internal.Lease;
import org.gbalab.actors.internal.cluster.Portable;
import org.gbalab.protocol.gba.Impi;

/** Knows the IMPI behind one B-TID or TMPI. If it is lost, the UE has to bootstrap again. */
final class AliasActor extends AbstractBehavior<AliasActor.Command> {
    sealed interface Command {}

    record Register(Impi impi, Instant expires, ActorRef<Done> replyTo) implements Command, Portable {}

    /** Has no effect if the alias has gone to another subscriber meanwhile. */
    record Withdraw(Impi impi) implements Command, Portable {}

    record Resolve(ActorRef<Resolved> replyTo) implements Command, Portable {}

    record Resolved(Optional<Impi> impi) implements Portable {}

    private record Sweep() implements Command {}

    private final Lease<Command> lease;
    private Optional<Impi> impi = Optional.empty();
    private Instant expires = Instant.MIN;

    static Behavior<Command> create(EntityContext<Command> entity, LabClock clock) {
        return Lease.setup(entity, clock, new Sweep(), AliasActor::new);
    }

    static CompletionStage<Optional<Impi>> resolve(Entities<Command> aliases, String alias) {
        return aliases.ask(alias, Resolve::new).thenApply(Resolved::impi);
    }

    private AliasActor(ActorContext<Command> context, Lease<Command> lease) {
        super(context);
        this.lease = lease;
    }

    @Override
    public Receive<Command> createReceive() {
        return newReceiveBuilder()
                .onMessage(Register.class, this::onRegister)
                .onMessage(Withdraw.class, this::onWithdraw)
                .onMessage(Resolve.class, this::onResolve)
                .onMessage(Sweep.class, sweep -> lease.until(expires))
                .build();
    }

    private Behavior<Command> onRegister(Register register) {
        impi = Optional.of(register.impi());
        expires = register.expires();
        register.replyTo().tell(Done.done());
        return lease.until(expires);
    }

    private Behavior<Command> onWithdraw(Withdraw withdraw) {
        return lease.until(impi.equals(Optional.of(withdraw.impi())) ? Instant.MIN : expires);
    }

    private Behavior<Command> onResolve(Resolve resolve) {
        resolve.replyTo().tell(new Resolved(impi.filter(known -> !lease.clock().hasPassed(expires))));
        return lease.until(expires);
    }
}

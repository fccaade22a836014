package org.gbalab.bsf.internal;

import akka.Done;
import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Receive;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import org.gbalab.actors.internal.EntityContext;
import org.gbalab.actors.internal.LabClock;
import org.gbalab.actors.internal.Lease;
import org.gbalab.actors.internal.Supervision;
import org.gbalab.actors.internal.cluster.Portable;
import org.gbalab.protocol.gba.Impi;

/** One {@link Page} of the {@link ShardedSessions}. */
final class PageActor extends AbstractBehavior<PageActor.Command> {
    private static final Duration BETWEEN_SWEEPS = Duration.ofSeconds(30);

    sealed interface Command {}

    /** The answer has the holdings of before. */
    record Swap(Holdings fresh, ActorRef<Found> replyTo) implements Command, Portable {}

    record Find(Impi impi, ActorRef<Found> replyTo) implements Command, Portable {}

    record Found(Optional<Holdings> holdings) implements Portable {}

    record Register(String alias, Impi impi, Instant expires, ActorRef<Done> replyTo) implements Command, Portable {}

    record Withdraw(String alias, Impi impi) implements Command, Portable {}

    record Resolve(String alias, ActorRef<Resolved> replyTo) implements Command, Portable {}

    record Resolved(Optional<Impi> impi) implements Portable {}

    private record Sweep() implements Command {}

    private final Lease<Command> lease;
    private final Page page;

    /**
     * Its page is in {@code here} while it lives. A failure stops it and loses the page, as the death of a member does. The
     * protocol heals that: the UEs bootstrap again.
     */
    static Behavior<Command> create(EntityContext<Command> entity, LabClock clock, Set<Page> here) {
        return Lease.setup(entity, clock, new Sweep(), (context, lease) -> {
            Page page = new Page();
            here.add(page);
            return Supervision.stop(new PageActor(context, lease, page), () -> here.remove(page));
        });
    }

    private PageActor(ActorContext<Command> context, Lease<Command> lease, Page page) {
        super(context);
        this.lease = lease;
        this.page = page;
        lease.wakeAt(lease.clock().instant().plus(BETWEEN_SWEEPS));
    }

    @Override
    public Receive<Command> createReceive() {
        return newReceiveBuilder()
                .onMessage(Swap.class, swap -> reply(swap.replyTo(), new Found(page.swap(swap.fresh()))))
                .onMessage(Find.class, find -> reply(find.replyTo(), new Found(page.of(find.impi()))))
                .onMessage(Register.class, register -> {
                    page.register(register.alias(), register.impi(), register.expires());
                    return reply(register.replyTo(), Done.done());
                })
                .onMessage(Withdraw.class, withdraw -> {
                    page.withdraw(withdraw.alias(), withdraw.impi());
                    return this;
                })
                .onMessage(
                        Resolve.class, resolve -> reply(resolve.replyTo(), new Resolved(page.resolve(resolve.alias()))))
                .onMessage(Sweep.class, sweep -> sweep())
                .build();
    }

    private <R> Behavior<Command> reply(ActorRef<R> replyTo, R answer) {
        replyTo.tell(answer);
        return this;
    }

    private Behavior<Command> sweep() {
        Instant now = lease.clock().instant();
        page.sweep(now);
        return page.isEmpty() ? lease.end() : lease.wakeAt(now.plus(BETWEEN_SWEEPS));
    }
}

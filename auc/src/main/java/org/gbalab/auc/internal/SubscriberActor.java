package org.gbalab.auc.internal;

import akka.Done;
import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.StashBuffer;
import akka.actor.typed.javadsl.TimerScheduler;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Supplier;
import org.gbalab.actors.internal.EntityContext;
import org.gbalab.actors.internal.Futures;
import org.gbalab.actors.internal.Randomness;
import org.gbalab.actors.internal.Supervision;
import org.gbalab.actors.internal.cluster.Portable;
import org.gbalab.protocol.aka.AuthenticationVector;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.internal.diameter.VectorRequest;
import org.gbalab.trace.internal.Evidence;
import org.gbalab.trace.internal.Trace;

/**
 * Issues one subscriber's vectors, in the order they are asked for. It starts {@link #unread}, is {@link #issuing} while it has
 * the subscriber's record, and stashes requests while it is {@link #awaitingStore}.
 */
final class SubscriberActor {
    /** It stops when a whole period has passed without a request. */
    static final Duration IDLE = Duration.ofMinutes(1);

    /** Requests that wait for a stalled store. The stash itself has no limit, since a {@link Forget} must never be refused. */
    private static final int MAX_WAITING = 4096;

    sealed interface Command {}

    record Issue(SeqRange.Use use, VectorRequest request, ActorRef<Issuance> replyTo) implements Command, Portable {}

    /** The record in the store has changed, or is gone. */
    record Forget(ActorRef<Done> replyTo) implements Command, Portable {}

    private record Loaded(Optional<Subscription> subscription) implements Command {}

    private record Reserved(Optional<SubscriberStore.Reservation> reservation) implements Command {}

    private record StoreFailed(String why) implements Command {}

    /** {@code served} is the count of requests when the period began. */
    private record PeriodEnded(long served) implements Command {}

    /** What all subscribers' actors share. */
    record Shared(
            SubscriberStore store,
            ChangeWatcher changes,
            Randomness randomness,
            Trace trace,
            ThrottledLog errors,
            int reserve,
            long delta) {}

    private final ActorContext<Command> context;
    private final TimerScheduler<Command> timers;
    private final StashBuffer<Command> stash;
    private final EntityContext<Command> entity;
    private final Shared shared;
    private final Impi impi;
    private final Runnable onChange;
    private Optional<Issue> unanswered = Optional.empty();
    private long served;

    /**
     * A failure stops it, and the requests that it holds are refused. It loses only the unused part of a reserved range, which
     * its successor skips, so no SQN is issued twice.
     */
    static Behavior<Command> create(EntityContext<Command> entity, Shared shared) {
        return Behaviors.setup(context ->
                Behaviors.withTimers(timers -> Behaviors.withStash(Integer.MAX_VALUE, stash -> {
                    SubscriberActor actor = new SubscriberActor(context, timers, stash, entity, shared);
                    actor.startPeriod();
                    return Supervision.stop(actor.unread(), actor::release);
                })));
    }

    private SubscriberActor(
            ActorContext<Command> context,
            TimerScheduler<Command> timers,
            StashBuffer<Command> stash,
            EntityContext<Command> entity,
            Shared shared) {
        this.context = context;
        this.timers = timers;
        this.stash = stash;
        this.entity = entity;
        this.shared = shared;
        impi = new Impi(entity.id());
        ActorRef<Command> self = context.getSelf();
        ActorRef<Done> nobody = context.getSystem().ignoreRef();
        onChange = () -> self.tell(new Forget(nobody));
        shared.changes().watch(impi, onChange);
    }

    /** It knows nothing of the subscriber. */
    private Behavior<Command> unread() {
        // A wrong AUTS must move nothing, so the keys are read before anything is reserved.
        return serving(issue -> awaitingStore(
                issue,
                issue.request().resynchronisation().isPresent()
                        ? shared.store().find(impi).thenApply(Loaded::new)
                        : reserve(),
                this::unreadOrEnded));
    }

    /** It has the subscriber's record, and what is left of a range. */
    private Behavior<Command> issuing(Subscription subscription, SeqRange range) {
        return serving(issue -> serve(issue, subscription, range));
    }

    /** {@code issue} waits for {@code work}, and later requests wait behind it. */
    private Behavior<Command> awaitingStore(
            Issue issue, CompletionStage<Command> work, Supplier<Behavior<Command>> ifItFails) {
        context.pipeToSelf(
                work, (result, failure) -> failure == null ? result : new StoreFailed(Futures.message(failure)));
        return Behaviors.receive(Command.class)
                .onMessage(Loaded.class, loaded -> stash.unstashAll(onLoaded(issue, loaded)))
                .onMessage(Reserved.class, reserved -> stash.unstashAll(onReserved(issue, reserved)))
                .onMessage(StoreFailed.class, failed -> {
                    reply(issue, failure(failed.why()));
                    return stash.unstashAll(ifItFails.get());
                })
                .onMessage(PeriodEnded.class, ended -> startPeriod())
                // The one that waits for the store counts too.
                .onMessage(Issue.class, later -> stash.size() + 1 >= MAX_WAITING, later -> {
                    later.replyTo().tell(failure("its store is stalled"));
                    return Behaviors.same();
                })
                .onAnyMessage(later -> {
                    stash.stash(later);
                    return Behaviors.same();
                })
                .build();
    }

    /** What it does whenever it does not wait for the store. */
    private Behavior<Command> serving(Function<Issue, Behavior<Command>> onIssue) {
        return Behaviors.receive(Command.class)
                .onMessage(Issue.class, issue -> {
                    served++;
                    unanswered = Optional.of(issue);
                    return onIssue.apply(issue);
                })
                .onMessage(Forget.class, forget -> {
                    forget.replyTo().tell(Done.done());
                    return unreadOrEnded();
                })
                .onMessage(PeriodEnded.class, ended -> ended.served() == served ? unreadOrEnded() : startPeriod())
                .build();
    }

    private Behavior<Command> onLoaded(Issue issue, Loaded loaded) {
        return loaded.subscription()
                .map(subscription -> serve(issue, subscription, SeqRange.EMPTY))
                .orElseGet(() -> unknown(issue));
    }

    private Behavior<Command> onReserved(Issue issue, Reserved reserved) {
        if (reserved.reservation().isEmpty()) {
            return unknown(issue);
        }
        Subscription subscription = reserved.reservation().get().subscription();
        SeqRange range = reserved.reservation().get().range();
        if (range.isEmpty()) {
            reply(issue, failure("no sequence number is left for " + impi));
            return issuing(subscription, range);
        }
        return issueFrom(issue, subscription, range);
    }

    private Behavior<Command> serve(Issue issue, Subscription subscription, SeqRange range) {
        Supplier<Behavior<Command>> withoutRange = () -> issuing(subscription, SeqRange.EMPTY);
        if (issue.request().resynchronisation().isPresent()) {
            VectorRequest.Resynchronisation token =
                    issue.request().resynchronisation().get();
            Optional<Sqn> sqnMs = subscription.algorithm().verify(token.rand(), token.auts());
            if (sqnMs.isEmpty()) {
                shared.trace().failed(new Evidence.WrongAuts(impi, token.rand(), token.auts()));
                reply(issue, new Issuance.WrongMacS());
                return issuing(subscription, range);
            }
            if (!range.suits(sqnMs.get(), shared.delta())) {
                return awaitingStore(issue, resynchronise(sqnMs.get()), withoutRange);
            }
        }
        return range.isEmpty() ? awaitingStore(issue, reserve(), withoutRange) : issueFrom(issue, subscription, range);
    }

    private Behavior<Command> issueFrom(Issue issue, Subscription subscription, SeqRange range) {
        AuthenticationVector vector = subscription
                .algorithm()
                .vector(shared.randomness().nextRand(), range.first(issue.use()), subscription.amf());
        boolean hasGuss = issue.request().gussTimestamp().equals(Optional.of(subscription.changed()));
        reply(issue, new Issuance.Issued(vector, hasGuss ? Optional.empty() : Optional.of(subscription.guss())));
        return issuing(subscription, range.rest());
    }

    private CompletionStage<Command> reserve() {
        return shared.store().reserve(impi, shared.reserve()).thenApply(Reserved::new);
    }

    private CompletionStage<Command> resynchronise(Sqn sqnMs) {
        return shared.store()
                .resynchronise(impi, sqnMs, shared.delta(), shared.reserve())
                .thenApply(Reserved::new);
    }

    private Behavior<Command> unknown(Issue issue) {
        reply(issue, new Issuance.UnknownSubscriber());
        return unreadOrEnded();
    }

    /** With no record, only the requests in the stash are worth staying for. */
    private Behavior<Command> unreadOrEnded() {
        if (stash.nonEmpty()) {
            return unread();
        }
        timers.cancelAll();
        return entity.passivate();
    }

    /** One timer for each period costs less than a receive timeout, which is set anew for each message. */
    private Behavior<Command> startPeriod() {
        timers.startSingleTimer(PeriodEnded.class, new PeriodEnded(served), IDLE);
        return Behaviors.same();
    }

    private Issuance failure(String why) {
        shared.errors().log("The AuC cannot issue a vector: " + why);
        return new Issuance.Failed();
    }

    private void reply(Issue issue, Issuance outcome) {
        unanswered = Optional.empty();
        issue.replyTo().tell(outcome);
    }

    /** An actor that has ended has forgotten, too. */
    private void release() {
        shared.changes().unwatch(impi, onChange);
        unanswered.ifPresent(issue -> issue.replyTo().tell(new Issuance.Failed()));
        stash.forEach(waiting -> {
            if (waiting instanceof Issue issue) {
                issue.replyTo().tell(new Issuance.Failed());
            } else if (waiting instanceof Forget forget) {
                forget.replyTo().tell(Done.done());
            }
        });
    }
}

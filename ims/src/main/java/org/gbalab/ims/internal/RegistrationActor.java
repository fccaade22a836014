package org.gbalab.ims.internal;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.BehaviorBuilder;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.StashBuffer;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.gbalab.actors.internal.EntityContext;
import org.gbalab.actors.internal.Futures;
import org.gbalab.actors.internal.LabClock;
import org.gbalab.actors.internal.Lease;
import org.gbalab.actors.internal.Quota;
import org.gbalab.actors.internal.Supervision;
import org.gbalab.protocol.aka.AuthenticationVector;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.internal.diameter.CxUser;
import org.gbalab.protocol.internal.sip.SipResponse;
import org.gbalab.trace.internal.Trace;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs one subscriber's {@link Authenticator} and {@link Registration} against the HSS. It is {@link #ready} or {@link
 * #assigning}: there is one SAR at a time, so that the HSS and the contacts change in the same order.
 */
final class RegistrationActor {
    private static final Logger LOG = LoggerFactory.getLogger(RegistrationActor.class);

    /** Only the HSS, or the holder of the subscriber's key, gets a request into the stash. */
    private static final int STASH_CAPACITY = Integer.MAX_VALUE;

    sealed interface Command {}

    record Serve(Register register, ActorRef<SipResponse> replyTo) implements Command {}

    /** The HSS has ended the registration, so it needs no SAR. */
    record Terminate(ActorRef<Boolean> done) implements Command {}

    private record Fetched(Serve serve, AuthenticationVector vector) implements Command {}

    private record FetchFailed(Serve serve, Throwable cause) implements Command {}

    /** A request whose digest was right. */
    private record Bind(Serve serve) implements Command {}

    private record Assigned(Serve serve, List<String> identities) implements Command {}

    private record AssignFailed(Serve serve, Throwable cause) implements Command {}

    /** The HSS has heard that the last contact has expired, or will not. */
    private record ExpiryTold() implements Command {}

    private record Sweep() implements Command {}

    /** What all subscribers' actors share. Each announces its contacts in {@code live}, for people to look at. */
    record Shared(
            ImsSettings settings,
            Cx cx,
            LabClock clock,
            Trace trace,
            Quota challenges,
            Map<Impi, List<Registrar.Contact>> live) {}

    private final ActorContext<Command> context;
    private final StashBuffer<Command> stash;
    private final Lease<Command> lease;
    private final Shared shared;
    private final Authenticator authenticator;
    private final Set<Serve> unanswered = Collections.newSetFromMap(new IdentityHashMap<>(1));
    private Registration registration;

    /**
     * A failure stops it, and the requests that it has begun get 503. It loses the challenges and contacts, as a restart of the
     * registrar does: the UE is challenged anew, and brings its contacts again when it re-registers.
     */
    static Behavior<Command> create(EntityContext<Command> entity, Shared shared) {
        return Lease.setup(
                entity,
                shared.clock(),
                new Sweep(),
                (context, lease) -> Behaviors.withStash(STASH_CAPACITY, stash -> {
                    RegistrationActor actor =
                            new RegistrationActor(context, stash, lease, new Impi(entity.id()), shared);
                    return Supervision.stop(actor.ready(), actor::release);
                }));
    }

    private RegistrationActor(
            ActorContext<Command> context, StashBuffer<Command> stash, Lease<Command> lease, Impi impi, Shared shared) {
        this.context = context;
        this.stash = stash;
        this.lease = lease;
        this.shared = shared;
        authenticator = new Authenticator(shared.settings(), shared.challenges(), shared.trace());
        registration = Registration.none(impi);
    }

    /** No SAR is under way. */
    private Behavior<Command> ready() {
        return authenticating(this::sweep)
                .onMessage(Serve.class, serve -> {
                    // The HSS hears of an expiry before it is asked about the user again.
                    Optional<Behavior<Command>> assigning = expireContacts();
                    authenticate(serve);
                    return assigning.orElseGet(this::sweep);
                })
                .onMessage(Bind.class, bind -> onBind(bind.serve()))
                .onMessage(Terminate.class, terminate -> {
                    announce(Registration.none(registration.user().impi()));
                    terminate.done().tell(true);
                    return sweep();
                })
                .build();
    }

    /** A SAR is under way. Proven requests wait for their turn, and no contact expires, since the SAR may renew it. */
    private Behavior<Command> assigning() {
        return authenticating(Behaviors::same)
                .onMessage(Serve.class, serve -> {
                    authenticate(serve);
                    return Behaviors.same();
                })
                .onMessage(Bind.class, bind -> {
                    stash.stash(bind);
                    return Behaviors.same();
                })
                .onMessage(Terminate.class, terminate -> {
                    stash.stash(terminate);
                    return Behaviors.same();
                })
                .onMessage(Assigned.class, this::onAssigned)
                .onMessage(AssignFailed.class, failed -> {
                    refuse(failed.serve(), failed.cause());
                    return afterSar();
                })
                .onMessage(ExpiryTold.class, told -> afterSar())
                .build();
    }

    /** What both behaviours do, since challenges need not wait for a SAR. */
    private BehaviorBuilder<Command> authenticating(Supplier<Behavior<Command>> next) {
        return Behaviors.receive(Command.class)
                .onMessage(Fetched.class, fetched -> {
                    reply(
                            fetched.serve(),
                            authenticator.challenge(fetched.serve().register(), fetched.vector(), now()));
                    return next.get();
                })
                .onMessage(FetchFailed.class, failed -> {
                    refuse(failed.serve(), failed.cause());
                    return next.get();
                })
                .onMessage(Sweep.class, sweep -> {
                    authenticator.dropExpired(now());
                    return next.get();
                });
    }

    private void authenticate(Serve serve) {
        unanswered.add(serve);
        Register register = serve.register();
        Authenticator.Verdict verdict = authenticator.judge(register, now());
        if (verdict instanceof Authenticator.Refused refused) {
            reply(serve, refused.response());
        } else if (verdict instanceof Authenticator.OutOfStep outOfStep) {
            awaitVector(serve, shared.cx().fetch(register.user(), Optional.of(outOfStep.token())));
        } else if (verdict instanceof Authenticator.Proven) {
            context.getSelf().tell(new Bind(serve));
        } else {
            awaitVector(serve, shared.cx().authoriseAndFetch(register.user(), register.onlyRemoves()));
        }
    }

    private void awaitVector(Serve serve, CompletionStage<AuthenticationVector> vector) {
        context.pipeToSelf(
                vector,
                (value, failure) -> failure == null ? new Fetched(serve, value) : new FetchFailed(serve, failure));
    }

    private Behavior<Command> onBind(Serve serve) {
        Registration.Step step = registration.stepFor(serve.register(), now());
        if (step instanceof Registration.Assign assign) {
            context.pipeToSelf(
                    shared.cx().assign(serve.register().user(), assign.type()),
                    (identities, failure) ->
                            failure == null ? new Assigned(serve, identities) : new AssignFailed(serve, failure));
            return assigning();
        }
        reply(serve, ((Registration.Respond) step).response());
        return sweep();
    }

    private Behavior<Command> onAssigned(Assigned assigned) {
        Register register = assigned.serve().register();
        Instant now = now();
        announce(registration.after(register, now));
        reply(
                assigned.serve(),
                GmResponses.registered(
                        register, registration.bindings().toHeaders(now), assigned.identities(), shared.settings()));
        return afterSar();
    }

    private Behavior<Command> afterSar() {
        return stash.isEmpty() ? sweep() : expireContacts().orElseGet(() -> stash.unstashAll(ready()));
    }

    /** Drops what has expired, and waits for the next thing to. */
    private Behavior<Command> sweep() {
        authenticator.dropExpired(now());
        return expireContacts().orElseGet(this::readyWhileNeeded);
    }

    private Behavior<Command> readyWhileNeeded() {
        Optional<Instant> next = Stream.concat(authenticator.nextExpiry().stream(), registration.nextExpiry().stream())
                .min(Comparator.naturalOrder());
        next.ifPresent(lease::wakeAt);
        return next.isEmpty() && unanswered.isEmpty() ? lease.end() : ready();
    }

    /** With the last contact, the registration ends in the HSS too (TS 24.229 5.4.1.5). Empty unless that takes a SAR. */
    private Optional<Behavior<Command>> expireContacts() {
        Registration alive = registration.aliveAt(now());
        if (alive.equals(registration)) {
            return Optional.empty();
        }
        announce(alive);
        if (!alive.isEmpty()) {
            return Optional.empty();
        }
        context.pipeToSelf(
                shared.cx().assign(alive.user(), CxUser.Assignment.TIMEOUT_DEREGISTRATION), (identities, failure) -> {
                    if (failure != null) {
                        LOG.info("The HSS was not told that a registration has expired: {}", Futures.message(failure));
                    }
                    return new ExpiryTold();
                });
        return Optional.of(assigning());
    }

    private void announce(Registration updated) {
        registration = updated;
        shared.live().compute(updated.user().impi(), (impi, earlier) -> updated.isEmpty() ? null : updated.contacts());
    }

    private void refuse(Serve serve, Throwable failure) {
        reply(serve, GmResponses.cxFailed(serve.register(), Futures.cause(failure), shared.trace()));
    }

    private void reply(Serve serve, SipResponse response) {
        unanswered.remove(serve);
        serve.replyTo().tell(response);
    }

    private void release() {
        authenticator.release();
        shared.live().remove(registration.user().impi());
        unanswered.forEach(serve -> serve.replyTo().tell(GmResponses.lost(serve.register())));
    }

    private Instant now() {
        return shared.clock().instant();
    }
}

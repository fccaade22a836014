package org.gbalab.bsf.internal;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Receive;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.gbalab.actors.internal.EntityContext;
import org.gbalab.actors.internal.Lease;
import org.gbalab.actors.internal.OpenChallenges;
import org.gbalab.actors.internal.Quota;
import org.gbalab.actors.internal.Supervision;
import org.gbalab.actors.internal.cluster.Portable;
import org.gbalab.actors.internal.runtime.ActorRuntime;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.internal.diameter.VectorRequest;
import org.gbalab.protocol.internal.digest.DigestCredentials;
import org.gbalab.protocol.internal.xml.BootstrappingInfo;
import org.gbalab.protocol.internal.xml.Guss;
import org.gbalab.trace.internal.Evidence;

/**
 * One subscriber's runs on Ub: it holds the open challenges and the GUSS, and hands each new session to the {@link Sessions}. It stays
 * for a challenge's lifetime after a run, so that a subscriber who is busy does not need a new actor each time.
 */
final class SessionActor extends AbstractBehavior<SessionActor.Command> {
    private static final UbOutcome FULL = new UbOutcome.Unavailable("the BSF has too many challenges open");

    sealed interface Command {}

    /** A request that only says who asks. */
    record Identify(String realm, ActorRef<UbOutcome> replyTo) implements Command, Portable {}

    record Respond(DigestCredentials credentials, boolean wantsTmpi, String realm, ActorRef<UbOutcome> replyTo)
            implements Command, Portable {}

    /** A request with a nonce but no digest: the client gives the challenge up. */
    record Abandon(String nonce, String realm, ActorRef<UbOutcome> replyTo) implements Command, Portable {}

    /** {@code held} is the GUSS whose timestamp went to the HSS. */
    private record HssReplied(Hss.Reply reply, Guss held, String realm, ActorRef<UbOutcome> replyTo)
            implements Command {}

    /** The subscriber has a session from a run that began {@code later}. */
    private record Overtaken(Instant later, Respond respond) implements Command {}

    /** A challenge, and when its run began. No two runs of one actor begin at the same time. */
    private record Open(Challenge challenge, Instant begun) {}

    private record Sweep() implements Command {}

    /** What all subscribers' actors share. */
    record Shared(
            BsfSettings settings,
            Function<VectorRequest, CompletionStage<Hss.Reply>> hss,
            Sessions sessions,
            ActorRuntime runtime,
            Quota challenges) {}

    private final Lease<Command> lease;
    private final Shared shared;
    private final Impi impi;
    private final OpenChallenges<Open> challenges;
    private final List<ActorRef<UbOutcome>> awaitingVectors = new ArrayList<>(1);
    private Instant latestRun = Instant.EPOCH;
    private Instant staysUntil = Instant.EPOCH;

    private Guss guss = Guss.NONE;
    /**
     * A failure stops it, and those who wait for a vector are refused. It loses the challenges, so their UEs
     * are challenged again.
     */
    static Behavior<Command> create(EntityContext<Command> entity, Shared shared) {
        return Lease.setup(entity, shared.runtime().clock(), new Sweep(), (context, lease) -> {
            SessionActor actor = new SessionActor(context, lease, new Impi(entity.id()), shared);
            return Supervision.stop(actor, actor::release);
        });
    }

    private SessionActor(ActorContext<Command> context, Lease<Command> lease, Impi impi, Shared shared) {
        super(context);
        this.lease = lease;
        this.impi = impi;
        this.shared = shared;
        challenges = new OpenChallenges<>(shared.challenges());
    }

    @Override
    public Receive<Command> createReceive() {
        return newReceiveBuilder()
                .onMessage(Identify.class, identify -> askHss(Optional.empty(), identify.realm(), identify.replyTo()))
                .onMessage(HssReplied.class, this::onHssReplied)
                .onMessage(Respond.class, this::onRespond)
                .onMessage(Abandon.class, this::onAbandon)
                .onMessage(Overtaken.class, this::onOvertaken)
                .onMessage(Sweep.class, sweep -> sweep())
                .build();
    }

    private void release() {
        challenges.clear();
        awaitingVectors.forEach(replyTo -> replyTo.tell(new UbOutcome.Unavailable("the BSF has lost this request")));
    }

    private Behavior<Command> askHss(
            Optional<VectorRequest.Resynchronisation> resynchronisation, String realm, ActorRef<UbOutcome> replyTo) {
        if (!challenges.hasRoom()) {
            replyTo.tell(FULL);
            return sweep();
        }
        Guss held = guss;
        awaitingVectors.add(replyTo);
        getContext()
                .pipeToSelf(
                        shared.hss().apply(new VectorRequest(impi, resynchronisation, held.timestamp())),
                        (reply, never) -> new HssReplied(reply, held, realm, replyTo));
        return this;
    }

    private Behavior<Command> onHssReplied(HssReplied replied) {
        if (replied.reply() instanceof Hss.Vector vector) {
            guss = vector.answer().guss().orElse(replied.held());
            Challenge challenge = Challenge.of(
                    vector.answer().vector(),
                    shared.settings().gussOf(impi, guss),
                    replied.realm(),
                    shared.runtime().randomness().next(8).toHex(),
                    shared.settings());
            Instant now = now();
            latestRun = latest(now.truncatedTo(ChronoUnit.MICROS), latestRun.plus(1, ChronoUnit.MICROS));
            boolean kept = challenges.add(
                    challenge.header().nonce(),
                    new Open(challenge, latestRun),
                    now.plus(shared.settings().challengeLifetime()));
            replied.replyTo().tell(kept ? new UbOutcome.Challenged(challenge.header()) : FULL);
        } else if (replied.reply() instanceof Hss.Refused refused) {
            replied.replyTo().tell(new UbOutcome.Refused(refused.why()));
        } else if (replied.reply() instanceof Hss.Unavailable unavailable) {
            replied.replyTo()
                    .tell(new UbOutcome.Unavailable("the BSF gets no vector from the HSS: " + unavailable.why()));
        }
        awaitingVectors.remove(replied.replyTo());
        return sweep();
    }

    /** An unknown, used or expired nonce draws a new challenge. A wrong digest ends the run (TS 24.109 4.3). */
    private Behavior<Command> onRespond(Respond respond) {
        DigestCredentials credentials = respond.credentials();
        Optional<Open> taken = challenges.take(credentials.terms().nonce(), now());
        if (taken.isEmpty()) {
            return askHss(Optional.empty(), respond.realm(), respond.replyTo());
        }
        Challenge challenge = taken.get().challenge();
        if (!challenge.isAnsweredBy(credentials)) {
            shared.runtime().trace().failed(challenge.evidence(impi, credentials));
            respond.replyTo().tell(new UbOutcome.Refused("the Digest response is wrong"));
        } else if (credentials.auts().isPresent()) {
            return askHss(
                    credentials
                            .auts()
                            .map(auts -> new VectorRequest.Resynchronisation(
                                    challenge.plain().rand(), auts)),
                    challenge.header().realm(),
                    respond.replyTo());
        } else {
            establish(taken.get(), respond);
        }
        return sweep();
    }

    /**
     * The ME hears of its B-TID only once a NAF could ask for it. In a store, runs rank by when their challenge was made. So an
     * answer that a frozen member has held back cannot put its old run over a newer one.
     */
    private void establish(Open open, Respond respond) {
        Instant now = now();
        Session fresh = Session.of(impi, open.challenge(), now, shared.settings());
        Optional<IssuedTmpi> tmpi = respond.wantsTmpi()
                ? Optional.of(
                        new IssuedTmpi(fresh.tmpi(), now.plus(shared.settings().tmpiLifetime())))
                : Optional.empty();
        staysUntil = now.plus(shared.settings().challengeLifetime());

        Octets body = BootstrappingInfo.of(fresh.btid(), fresh.expires()).encode();
        UbOutcome success = new UbOutcome.Bootstrapped(
                body,
                respond.credentials()
                        .terms()
                        .authenticationInfo(open.challenge().password(), body));
        ActorRef<Command> self = getContext().getSelf();
        shared.sessions().keep(fresh, tmpi, open.begun()).whenComplete((later, failure) -> {
            if (failure != null) {
                respond.replyTo().tell(new UbOutcome.Unavailable("the BSF cannot keep the session just now"));
            } else if (later.isPresent()) {
                self.tell(new Overtaken(later.get(), respond));
            } else {
                respond.replyTo().tell(success);
            }
        });
    }

    /** A run that starts now is the later one, whatever the members' clocks say. */
    private Behavior<Command> onOvertaken(Overtaken overtaken) {
        latestRun = latest(latestRun, overtaken.later());
        return askHss(
                Optional.empty(),
                overtaken.respond().realm(),
                overtaken.respond().replyTo());
    }

    private Behavior<Command> onAbandon(Abandon abandon) {
        Optional<Challenge> challenge = challenges.take(abandon.nonce(), now()).map(Open::challenge);
        if (challenge.isEmpty()) {
            return askHss(Optional.empty(), abandon.realm(), abandon.replyTo());
        }
        shared.runtime()
                .trace()
                .failed(new Evidence.ClientRefusedChallenge(
                        impi, challenge.get().mode(), challenge.get().hash()));
        abandon.replyTo().tell(new UbOutcome.Refused("the challenge was not answered"));
        return sweep();
    }

    /** Drops the challenges that have expired, and ends if nothing is left to stay for. */
    private Behavior<Command> sweep() {
        Instant now = now();
        challenges.dropExpired(now);
        return awaitingVectors.isEmpty() ? lease.until(challenges.nextDeadline().orElse(staysUntil)) : this;
    }

    private static Instant latest(Instant one, Instant other) {
        return one.isAfter(other) ? one : other;
    }

    private Instant now() {
        return lease.clock().instant();
    }
}

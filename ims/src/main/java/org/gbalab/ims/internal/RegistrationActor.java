package org.gbalab.ims.internal;

import static java.util.stream.Collectors.joining;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Receive;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.gbalab.actors.internal.ActorRuntime;
import org.gbalab.actors.internal.EntityContext;
import org.gbalab.actors.internal.Futures;
import org.gbalab.actors.internal.Lease;
import org.gbalab.actors.internal.OpenChallenges;
import org.gbalab.actors.internal.Quota;
import org.gbalab.actors.internal.trace.Evidence;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.AuthenticationVector;
import org.gbalab.protocol.aka.Auts;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.diameter.CxUser;
import org.gbalab.protocol.internal.diameter.Result;
import org.gbalab.protocol.internal.diameter.VectorRequest;
import org.gbalab.protocol.internal.sip.Address;
import org.gbalab.protocol.internal.sip.SipResponse;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One subscriber's challenges and contacts. With no IPsec to vouch for a later request, each is challenged. A restart loses
 * the contacts, which the UE brings again when it re-registers.
 */
final class RegistrationActor extends AbstractBehavior<RegistrationActor.Command> {
    private static final Logger LOG = LoggerFactory.getLogger(RegistrationActor.class);

    sealed interface Command {}

    record Serve(Register register, ActorRef<SipResponse> replyTo) implements Command {}

    private record Fetched(Serve serve, AuthenticationVector vector) implements Command {}

    private record Assigned(Serve serve, List<String> identities) implements Command {}

    private record CxFailed(Serve serve, Throwable cause) implements Command {}

    private record Sweep() implements Command {}

    /** What all subscribers' actors share. Each announces its contacts in {@code live}, for people to look at. */
    record Shared(
            ImsSettings settings,
            Cx cx,
            ActorRuntime runtime,
            Quota challenges,
            Map<Impi, List<Registrar.Contact>> live) {}

    private final Lease<Command> lease;
    private final Shared shared;
    private final OpenChallenges<ImsChallenge> challenges;
    private Bindings bindings = Bindings.NONE;
    private CxUser registered;
    private int awaitedAnswers;

    static Behavior<Command> create(EntityContext<Command> entity, Shared shared) {
        return Lease.setup(
                entity,
                shared.runtime().clock(),
                new Sweep(),
                (context, lease) -> new RegistrationActor(context, lease, new Impi(entity.id()), shared));
    }

    private RegistrationActor(ActorContext<Command> context, Lease<Command> lease, Impi impi, Shared shared) {
        super(context);
        this.lease = lease;
        this.shared = shared;
        challenges = new OpenChallenges<>(shared.challenges());
        registered = new CxUser(impi, impi.temporaryImpu());
    }

    @Override
    public Receive<Command> createReceive() {
        return newReceiveBuilder()
                .onMessage(Serve.class, this::onServe)
                .onMessage(Fetched.class, this::onFetched)
                .onMessage(Assigned.class, this::onAssigned)
                .onMessage(CxFailed.class, this::onCxFailed)
                .onMessage(Sweep.class, sweep -> sweep())
                .build();
    }

    /** An unknown, used or expired nonce draws a new challenge. */
    private Behavior<Command> onServe(Serve serve) {
        Register register = serve.register();
        expireContacts();
        Optional<ImsChallenge> challenge =
                challenges.take(register.parameter("nonce"), now()).filter(open -> open.isMeantBy(register));
        if (challenge.isEmpty()) {
            return challenges.hasRoom()
                    ? await(serve, shared.cx().authoriseAndFetch(register.user(), register.onlyRemoves()), Fetched::new)
                    : reply(serve, tooBusy(serve));
        }
        try {
            return onAnswer(serve, challenge.get());
        } catch (BadInputException e) {
            return reply(serve, register.request().refuse(400, Futures.message(e)));
        }
    }

    private Behavior<Command> onAnswer(Serve serve, ImsChallenge challenge) {
        Register register = serve.register();
        // MAC-S vouches for AUTS. A digest with the empty password adds nothing, and not every UE sends one.
        if (!register.parameter("auts").isEmpty()) {
            Auts auts = BadInputException.within("auts", () -> new Auts(Octets.base64(register.parameter("auts"))));
            return await(
                    serve,
                    shared.cx()
                            .fetch(
                                    register.user(),
                                    Optional.of(new VectorRequest.Resynchronisation(
                                            challenge.vector().rand(), auts))),
                    Fetched::new);
        }
        Optional<Evidence> fault = challenge.fault(register);
        if (fault.isPresent()) {
            // The contacts that there are stay as they were (TS 24.229 5.4.1.2.3A).
            shared.runtime().trace().failed(fault.get());
            return reply(serve, register.request().refuse(403, "the challenge was not answered rightly"));
        }
        if (bindings.haveOutlived(register)) {
            return reply(
                    serve,
                    register.request()
                            .refuse(500, "a request with this Call-ID and a CSeq as high has been served already"));
        }
        boolean stays = !bindings.after(register, now()).isEmpty();
        if (!stays && bindings.isEmpty() && !register.onlyRemoves()) {
            return reply(serve, register.request().respond(200));
        }
        CxUser.Assignment type = !stays
                ? CxUser.Assignment.USER_DEREGISTRATION
                : bindings.isEmpty() ? CxUser.Assignment.REGISTRATION : CxUser.Assignment.RE_REGISTRATION;
        return await(serve, shared.cx().assign(register.user(), type), Assigned::new);
    }

    private Behavior<Command> onFetched(Fetched fetched) {
        awaitedAnswers--;
        Serve serve = fetched.serve();
        ImsChallenge challenge = ImsChallenge.of(fetched.vector(), serve.register(), shared.settings());
        return reply(
                serve,
                challenges.add(
                                challenge.header().nonce(),
                                challenge,
                                now().plus(shared.settings().challengeLifetime()))
                        ? serve.register()
                                .request()
                                .respond(401)
                                .plus("WWW-Authenticate", challenge.header().toHeader())
                        : tooBusy(serve));
    }

    /** TS 24.229 5.4.1.2.2F. */
    private Behavior<Command> onAssigned(Assigned assigned) {
        awaitedAnswers--;
        Register register = assigned.serve().register();
        Instant now = now();
        registered = register.user();
        bind(bindings.after(register, now));
        SipResponse response = register.request().respond(200);
        for (String path : register.request().headers().all("Path")) {
            response = response.plus("Path", path);
        }
        for (String contact : bindings.toHeaders(now)) {
            response = response.plus("Contact", contact);
        }
        return reply(
                assigned.serve(),
                assigned.identities().isEmpty()
                        ? response
                        : response.plus(
                                "P-Associated-URI",
                                assigned.identities().stream()
                                        .map(impu -> Address.of(impu).toString())
                                        .collect(joining(", "))));
    }

    private Behavior<Command> onCxFailed(CxFailed failed) {
        awaitedAnswers--;
        Register register = failed.serve().register();
        if (!(failed.cause() instanceof Cx.Refused refused) || !refused.isFinal()) {
            return reply(
                    failed.serve(),
                    register.request()
                            .refuse(503, "the registrar gets nothing from the HSS: " + Futures.message(failed.cause()))
                            .plus("Retry-After", "1"));
        }
        if (refused.result.equals(Result.IDENTITIES_DONT_MATCH)) {
            shared.runtime()
                    .trace()
                    .failed(
                            ImsChallenge.evidence(
                                    Optional.of(register.user().impi()),
                                    Evidence.Mistake.FOREIGN_IMPU,
                                    Text.quote(register.user().impu())
                                            + " is not among the subscriber's public identities in the HSS; make --impus match the card's EF_IMPU"));
        }
        return reply(failed.serve(), register.request().refuse(403, Futures.message(refused)));
    }

    private <T> Behavior<Command> await(Serve serve, CompletionStage<T> answer, BiFunction<Serve, T, Command> next) {
        awaitedAnswers++;
        getContext()
                .pipeToSelf(
                        answer,
                        (value, failure) -> failure == null
                                ? next.apply(serve, value)
                                : new CxFailed(serve, Futures.cause(failure)));
        return this;
    }

    private Behavior<Command> reply(Serve serve, SipResponse response) {
        serve.replyTo().tell(response);
        return sweep();
    }

    private static SipResponse tooBusy(Serve serve) {
        return serve.register()
                .request()
                .refuse(503, "too many challenges are open")
                .plus("Retry-After", "1");
    }

    private void bind(Bindings updated) {
        bindings = updated;
        List<Registrar.Contact> contacts = updated.list().stream()
                .map(binding -> new Registrar.Contact(
                        registered.impi(), registered.impu(), binding.contact().uri(), binding.expires()))
                .toList();
        shared.live().compute(registered.impi(), (impi, earlier) -> contacts.isEmpty() ? null : contacts);
    }

    /** With the last contact, the registration ends in the HSS too (TS 24.229 5.4.1.5). */
    private void expireContacts() {
        Bindings alive = bindings.aliveAt(now());
        // A SAR that is under way may renew them, and must not be followed by one that ends them.
        if (awaitedAnswers == 0 && !alive.equals(bindings)) {
            bind(alive);
            if (alive.isEmpty()) {
                shared.cx()
                        .assign(registered, CxUser.Assignment.TIMEOUT_DEREGISTRATION)
                        .exceptionally(failure -> {
                            LOG.info(
                                    "The HSS was not told that a registration has expired: {}",
                                    Futures.message(failure));
                            return List.of();
                        });
            }
        }
    }

    /** Drops what has expired, and waits for the next thing to. */
    private Behavior<Command> sweep() {
        challenges.dropExpired(now());
        expireContacts();
        Optional<Instant> next = Stream.concat(
                        challenges.nextDeadline().stream(),
                        bindings.list().stream().map(Bindings.Binding::expires))
                .min(Comparator.naturalOrder());
        return awaitedAnswers > 0 ? this : next.map(lease::wakeAt).orElseGet(lease::end);
    }

    private Instant now() {
        return lease.clock().instant();
    }
}

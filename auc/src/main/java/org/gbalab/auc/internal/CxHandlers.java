package org.gbalab.auc.internal;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gbalab.actors.internal.Futures;
import org.gbalab.net.internal.diameter.DiameterHandler;
import org.gbalab.protocol.aka.AuthenticationVector;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.internal.diameter.Answer;
import org.gbalab.protocol.internal.diameter.Avps;
import org.gbalab.protocol.internal.diameter.Command;
import org.gbalab.protocol.internal.diameter.CxUser;
import org.gbalab.protocol.internal.diameter.DiameterException;
import org.gbalab.protocol.internal.diameter.Dictionary;
import org.gbalab.protocol.internal.diameter.Identity;
import org.gbalab.protocol.internal.diameter.Result;
import org.gbalab.protocol.internal.diameter.VectorAnswer;
import org.gbalab.protocol.internal.diameter.VectorRequest;
import org.gbalab.protocol.internal.sip.Address;

/** Answers UAR, LIR, MAR and SAR (TS 29.228 6.1, 6.3). Each first finds the user, and checks that the IMPU is one of theirs. */
record CxHandlers(SubscriberStore store, Issuer issuer, CxSettings settings, ThrottledLog errors) {
    /** A MAR that asks for more gets these. */
    static final int MAX_VECTORS = 16;

    /** A phone adds its home domain to a number that is dialled without + (RFC 3966 5.1.5). */
    private static final Pattern CONTEXT_OF_A_LOCAL_NUMBER = Pattern.compile("(?i);phone-context=[a-z][\\w.-]*");

    private interface Work {
        Answer on(Registrations registrations, Records.Owner user) throws SQLException;
    }

    Map<Command, DiameterHandler> all() {
        return Map.of(
                Command.CX_USER_AUTHORIZATION, this::authorise,
                Command.CX_LOCATION_INFO, this::locate,
                Command.CX_MULTIMEDIA_AUTH, this::authenticate,
                Command.CX_SERVER_ASSIGNMENT, this::assign);
    }

    private CompletionStage<Answer> authorise(String origin, Avps avps) {
        return about(CxUser.of(avps), (registrations, user) -> {
            Optional<Assignment> own = registrations.of(user.impi());
            return new CxQueries(settings)
                    .authorise(
                            avps,
                            own.isPresent()
                                    ? own
                                    : registrations.of(user.subscription().imsi()));
        });
    }

    private CompletionStage<Answer> locate(String origin, Avps avps) {
        return aboutOwnerOf(
                avps.require(Dictionary.PUBLIC_IDENTITY),
                (registrations, user) -> new CxQueries(settings)
                        .locate(avps, registrations.of(user.subscription().imsi())));
    }

    private CompletionStage<Answer> authenticate(String origin, Avps avps) {
        CxUser named = CxUser.of(avps);
        VectorRequest request = VectorRequest.of(avps);
        int count = Math.max(1, Math.min(MAX_VECTORS, avps.require(Dictionary.SIP_NUMBER_AUTH_ITEMS)));
        Optional<Assignment> asker = settings.bsfHosts().contains(origin)
                        || avps.raw(Dictionary.SERVER_NAME).isEmpty()
                ? Optional.empty()
                : Optional.of(sender(avps));
        return about(named, (registrations, user) -> {
                    Optional<Assignment> current = registrations.of(user.impi());
                    Optional<Assignment> next = asker.map(server -> server.afterMar(current));
                    if (next.isPresent() && !next.equals(current)) {
                        registrations.set(user, next);
                    }
                    return Answer.success(Avps.NONE);
                })
                .thenCompose(checked -> checked.result().isSuccess()
                        ? issue(
                                request,
                                count,
                                List.of(),
                                vectors -> VectorAnswer.toCx(named, VectorRequest.schemeOf(avps), vectors))
                        : completedFuture(checked));
    }

    /** One after another, so that they are numbered in the order of their SQNs, and all follow the resynchronisation. */
    private CompletionStage<Answer> issue(
            VectorRequest request,
            int count,
            List<AuthenticationVector> issued,
            Function<List<AuthenticationVector>, Avps> encoder) {
        if (issued.size() == count) {
            return completedFuture(Answer.success(encoder.apply(issued)));
        }
        return issuer.issue(SeqRange.Use.IMS, request)
                .thenCompose(outcome -> outcome instanceof Issuance.Issued next
                        ? issue(
                                new VectorRequest(request.impi(), Optional.empty(), Optional.empty()),
                                count,
                                Stream.concat(issued.stream(), Stream.of(next.vector()))
                                        .toList(),
                                encoder)
                        : completedFuture(outcome.refusal(Result.USER_UNKNOWN)));
    }

    /** A SAR may have either identity alone (TS 29.229 6.1.3). */
    private CompletionStage<Answer> assign(String origin, Avps avps) {
        CxUser.Assignment type = avps.require(Dictionary.SERVER_ASSIGNMENT_TYPE, CxUser.Assignment::of);
        Assignment asker = sender(avps);
        boolean wantsProfile = avps.find(Dictionary.USER_DATA_ALREADY_AVAILABLE).orElse(0) == 0
                && (type.registers()
                        || type == CxUser.Assignment.NO_ASSIGNMENT
                        || type == CxUser.Assignment.UNREGISTERED_USER);
        Work work = (registrations, user) -> {
            Optional<Assignment> current = registrations.of(user.impi());
            Optional<Answer> refusal = asker.refusalOfSar(type, current);
            if (refusal.isPresent()) {
                return refusal.get();
            }
            registrations.set(user, asker.afterSar(type, current));
            Avps name = Avps.of(Dictionary.USER_NAME.of(user.impi().text()));
            return Answer.success(
                    wantsProfile
                            ? name.plus(Dictionary.USER_DATA.of(
                                    user.subscription().imsProfile(user.impi()).encode(settings.criteria())))
                            : name);
        };
        // An empty User-Name is taken for none.
        Optional<Impi> impi = avps.find(Dictionary.USER_NAME)
                .filter(name -> !name.isEmpty())
                .map(name -> avps.require(Dictionary.USER_NAME, Impi::new));
        return impi.map(known -> about(
                        new CxUser(known, avps.find(Dictionary.PUBLIC_IDENTITY).orElse(known.temporaryImpu())), work))
                .orElseGet(() -> aboutOwnerOf(avps.require(Dictionary.PUBLIC_IDENTITY), work));
    }

    private static Assignment sender(Avps request) {
        return new Assignment(
                request.require(Dictionary.SERVER_NAME, name -> Address.of(name).uri()),
                Identity.of(request),
                Assignment.State.PENDING);
    }

    private CompletionStage<Answer> about(CxUser named, Work work) {
        return inStore(named.impi().text(), records -> {
            Optional<Subscription> subscription = records.resolve(named.impi());
            if (subscription.isEmpty()) {
                return Answer.refusal(Result.USER_UNKNOWN, "no subscriber has this IMPI");
            }
            return subscription.get().imsProfile(named.impi()).has(named.impu())
                    ? work.on(records.registrations(), new Records.Owner(named.impi(), subscription.get()))
                    : Answer.refusal(Result.IDENTITIES_DONT_MATCH, "this IMPU is not one of the IMPI's");
        });
    }

    private CompletionStage<Answer> aboutOwnerOf(String impu, Work work) {
        // Whose row this writes is not known yet, so here a deadlock remains possible, and is settled by running again.
        return inStore(impu, records -> {
            Optional<Records.Owner> owner = records.ownerOf(impu);
            if (owner.isEmpty()) {
                owner = records.ownerOf(CONTEXT_OF_A_LOCAL_NUMBER.matcher(impu).replaceFirst(""));
            }
            return owner.isPresent()
                    ? work.on(records.registrations(), owner.get())
                    : Answer.refusal(Result.USER_UNKNOWN, "no subscriber has this IMPU");
        });
    }

    private CompletionStage<Answer> inStore(String user, SubscriberStore.Work<Answer> work) {
        return store.submit(SubscriberStore.Table.REGISTRATION, user, work).exceptionally(failure -> {
            if (Futures.cause(failure) instanceof DiameterException malformed) {
                return malformed.answer();
            }
            errors.log("The AuC cannot answer on Cx: " + Futures.message(failure));
            return Answer.refusal(Result.UNABLE_TO_COMPLY, "the AuC cannot use its store; its log has the cause");
        });
    }
}

package org.gbalab.bsf.internal;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.gbalab.bsf.internal.TestSet.BSF;
import static org.gbalab.bsf.internal.TestSet.IMPI;
import static org.gbalab.bsf.internal.TestSet.KEYS;
import static org.gbalab.bsf.internal.TestSet.VECTOR;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.gbalab.actors.internal.Entities;
import org.gbalab.actors.internal.Futures;
import org.gbalab.actors.internal.Quota;
import org.gbalab.actors.internal.runtime.ActorRuntime;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.Amf;
import org.gbalab.protocol.aka.AuthenticationVector;
import org.gbalab.protocol.aka.Rand;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.internal.diameter.Answer;
import org.gbalab.protocol.internal.diameter.NafKeyRequest;
import org.gbalab.protocol.internal.diameter.VectorAnswer;
import org.gbalab.protocol.internal.digest.DigestChallenge;
import org.gbalab.protocol.internal.digest.DigestCredentials;
import org.gbalab.protocol.internal.http.HttpRequest;
import org.gbalab.protocol.internal.http.HttpResponse;
import org.gbalab.protocol.internal.xml.Guss;
import org.gbalab.trace.internal.Deviations;

/** A BSF without listeners. Its HSS gives the vector of the test set first, and then others for the same keys. */
final class TestBsf {
    static final HttpRequest GET = HttpRequest.of("GET", BSF, "/");

    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final AtomicInteger vectors = new AtomicInteger();
    private final UbHandler ub;
    private final ZnHandler zn;
    private volatile Optional<Hss.Reply> hssFailure = Optional.empty();

    TestBsf(ActorRuntime runtime, String changes) {
        this(runtime, changes, new Deviations(runtime.trace(), false));
    }

    TestBsf(ActorRuntime runtime, String changes, Deviations deviations) {
        this(runtime, changes, deviations, new LocalSessions(runtime.clock()));
    }

    TestBsf(ActorRuntime runtime, String changes, Deviations deviations, Sessions sessions) {
        BsfSettings settings = TestSet.settings(changes);
        SessionActor.Shared shared = new SessionActor.Shared(
                settings,
                request -> completedFuture(hssFailure.orElseGet(this::nextVector)),
                sessions,
                runtime,
                new Quota(100));
        Entities<SessionActor.Command> subscribers = runtime.entities(
                "session", SessionActor.Command.class, PATIENCE, entity -> SessionActor.create(entity, shared));
        ub = new UbHandler(settings, subscribers, sessions, deviations);
        zn = new ZnHandler(new KeyIssuer(settings, sessions));
    }

    void failHssWith(Hss.Reply failure) {
        hssFailure = Optional.of(failure);
    }

    HttpResponse send(HttpRequest request) {
        return Futures.await(ub.handle(request, Optional.empty()));
    }

    HttpResponse send(HttpRequest request, String authorization) {
        return send(request.with("Authorization", authorization));
    }

    HttpResponse identify(String username) {
        return send(GET, DigestCredentials.identityHeader(username, BSF, "/"));
    }

    DigestChallenge challenge() {
        return challengeOf(identify(IMPI.text()));
    }

    /** A whole run, whose second Authorization header goes through {@code rewrite}. */
    HttpResponse run(HttpRequest request, UnaryOperator<String> rewrite) {
        DigestChallenge challenge = challengeOf(send(request, DigestCredentials.identityHeader(IMPI.text(), BSF, "/")));
        return send(
                request, rewrite.apply(TestSet.answer(TestSet.terms(challenge)).toHeader()));
    }

    HttpResponse run(HttpRequest request) {
        return run(request, UnaryOperator.identity());
    }

    Answer askForKeys(String origin, NafKeyRequest request) {
        return Futures.await(zn.handle(origin, request.toAvps()));
    }

    static DigestChallenge challengeOf(HttpResponse response) {
        assertThat(response.status()).as(response.toString()).isEqualTo(401);
        return DigestChallenge.find(response.headers().all("WWW-Authenticate"), algorithm -> true);
    }

    private Hss.Reply nextVector() {
        int given = vectors.getAndIncrement();
        AuthenticationVector vector = given == 0
                ? VECTOR
                : KEYS.vector(new Rand(Octets.repeat(given, Rand.LENGTH)), Sqn.of(given, 0), Amf.DEFAULT);
        return new Hss.Vector(new VectorAnswer(vector, Optional.of(Guss.NONE)));
    }
}

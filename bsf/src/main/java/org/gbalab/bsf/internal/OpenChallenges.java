package org.gbalab.bsf.internal;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** One subscriber's unanswered challenges. Each can be taken once, and only in time. */
final class OpenChallenges {
    /** The oldest gives way, so unanswered challenges cannot pile up. */
    static final int LIMIT = 32;

    private final Map<String, Challenge> byNonce = new LinkedHashMap<>();

    void add(Challenge challenge) {
        byNonce.put(challenge.header().nonce(), challenge);
        if (byNonce.size() > LIMIT) {
            byNonce.remove(byNonce.keySet().iterator().next());
        }
    }

    Optional<Challenge> take(String nonce, Instant now) {
        dropExpired(now);
        return Optional.ofNullable(byNonce.remove(nonce));
    }

    void dropExpired(Instant now) {
        byNonce.values().removeIf(challenge -> !now.isBefore(challenge.expires()));
    }

    Stream<Instant> deadlines() {
        return byNonce.values().stream().map(Challenge::expires);
    }
}

package org.gbalab.nafkc.internal;

import java.time.Duration;
import java.time.Instant;
import org.gbalab.actors.internal.LabClock;
import org.gbalab.protocol.internal.diameter.NafKeys;

/** What came of asking for a B-TID's keys. */
public sealed interface KeyLookup {
    /** For a BSF that does not say when the keys expire. */
    Duration DEFAULT_LIFETIME = Duration.ofMinutes(10);

    static KeyLookup of(NafKeys keys, LabClock clock) {
        Instant expires = keys.expires().orElse(clock.instant().plus(DEFAULT_LIFETIME));
        return clock.hasPassed(expires) ? new Unknown() : new Found(keys, expires);
    }

    record Found(NafKeys keys, Instant expires) implements KeyLookup {}

    /** The UE has to bootstrap again. */
    record Unknown() implements KeyLookup {}

    record NotAuthorised() implements KeyLookup {}

    /** The BSF, or a relay, answered that it cannot serve the request now. */
    record Unavailable(String why) implements KeyLookup {}

    /** Nothing usable came back. */
    record NoAnswer(String why) implements KeyLookup {}
}

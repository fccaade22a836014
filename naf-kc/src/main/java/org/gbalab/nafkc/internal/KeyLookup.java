package org.gbalab.nafkc.internal;

import java.time.Instant;
import org.gbalab.protocol.internal.diameter.NafKeys;

/** What came of asking for a B-TID's keys. */
public sealed interface KeyLookup {
    record Found(NafKeys keys, Instant expires) implements KeyLookup {}

    /** The UE has to bootstrap again. */
    record Unknown() implements KeyLookup {}

    record NotAuthorised() implements KeyLookup {}

    /** The BSF, or a relay, answered that it cannot serve the request now. */
    record Unavailable(String why) implements KeyLookup {}

    /** Nothing usable came back over Zn. */
    record NoAnswer(String why) implements KeyLookup {}
}

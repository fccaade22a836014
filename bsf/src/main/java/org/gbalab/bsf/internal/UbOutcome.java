package org.gbalab.bsf.internal;

import org.gbalab.actors.internal.cluster.Portable;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.digest.DigestChallenge;

/** What the BSF makes of a request on Ub. */
sealed interface UbOutcome extends Portable {
    record Challenged(DigestChallenge challenge) implements UbOutcome {}

    record Bootstrapped(Octets body, String authenticationInfo) implements UbOutcome {}

    record Refused(String why) implements UbOutcome {}

    record Unavailable(String why) implements UbOutcome {}
}

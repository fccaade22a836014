package org.gbalab.ims.internal;

import java.time.Duration;
import java.util.List;
import org.gbalab.actors.internal.Settings;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.internal.digest.DigestAlgorithm;

/** The section {@code ims}. */
record ImsSettings(
        String originHost,
        String domain,
        List<DigestAlgorithm> algorithms,
        Duration challengeLifetime,
        long minExpires,
        long maxExpires) {
    ImsSettings {
        if (algorithms.isEmpty() || minExpires > maxExpires || maxExpires < 1) {
            throw new BadInputException(
                    "the setting ims.algorithms needs a value, and ims.max-expires must be at least 1s and ims.min-expires");
        }
    }

    static ImsSettings read(Settings ims) {
        return new ImsSettings(
                ims.text("origin-host"),
                ims.text("domain"),
                ims.list("algorithms", DigestAlgorithm::ofIms),
                ims.duration("challenge-lifetime"),
                ims.duration("min-expires").toSeconds(),
                ims.duration("max-expires").toSeconds());
    }

    /** What the HSS knows this S-CSCF by. */
    String serverName() {
        return "sip:" + originHost;
    }
}

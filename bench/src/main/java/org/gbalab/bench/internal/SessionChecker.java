package org.gbalab.bench.internal;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.gba.NafKey;

/** Judges what Zn said of each B-TID, by what the UEs had been told at the time. It must be given the history in order. */
final class SessionChecker {
    /** The BSF states a lifetime in whole seconds. */
    private static final long ROUNDING_MILLIS = 1000;

    /** One acknowledged run. Times that have not come are the largest number. */
    private static final class Session {
        final NafKey key;
        final long acknowledged;
        final long expires;
        long replaced = Long.MAX_VALUE;
        long denied = Long.MAX_VALUE;

        /** The card has had a later challenge, so the BSF may hold a later Ks, whose 200 is on its way or was lost. */
        boolean challengedSince;

        Session(NafKey key, long acknowledged, long expires) {
            this.key = key;
            this.acknowledged = acknowledged;
            this.expires = expires;
        }
    }

    private final Consumer<String> violations;
    private final Map<Btid, Session> sessions = new HashMap<>();
    private final Map<Imsi, Session> latest = new HashMap<>();

    SessionChecker(Consumer<String> violations) {
        this.violations = violations;
    }

    void onChallenge(Imsi imsi) {
        Optional.ofNullable(latest.get(imsi)).ifPresent(session -> session.challengedSince = true);
    }

    void onBootstrapped(Imsi imsi, Btid btid, NafKey key, long at, long expires) {
        Session session = new Session(key, at, expires);
        sessions.put(btid, session);
        Optional.ofNullable(latest.put(imsi, session)).ifPresent(earlier -> earlier.replaced = at);
    }

    void onKey(Btid btid, Octets key, long began) {
        Session session = sessionOf(btid);
        if (!session.key.octets().equals(key)) {
            violations.accept("Zn gave a wrong key for " + btid);
        }
        if (session.replaced < began) {
            violations.accept("Zn gave a key for " + btid + ", which had been replaced");
        } else if (session.expires + ROUNDING_MILLIS < began) {
            violations.accept("Zn gave a key for " + btid + ", which had expired");
        } else if (session.denied < began) {
            violations.accept("Zn gave a key for " + btid + ", which it had called unknown");
        }
    }

    void onUnknown(Btid btid, long at, Cost cost) {
        Session session = sessionOf(btid);
        if (session.denied == Long.MAX_VALUE) {
            session.denied = at;
            if (!session.challengedSince && at < session.expires - ROUNDING_MILLIS) {
                cost.lost.add(btid);
                violations.accept(btid + " was acknowledged, and is lost (" + cost.what + ")");
            }
        }
    }

    void onAudited(long began, long count) {
        long due = sessions.values().stream()
                .filter(session -> session.acknowledged < began)
                .count();
        if (count < due) {
            violations.accept("an audit asked for " + count + " of " + due + " B-TIDs");
        }
    }

    private Session sessionOf(Btid btid) {
        return requireNonNull(sessions.get(btid), "a B-TID that was never acknowledged");
    }
}

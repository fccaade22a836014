package org.gbalab.bsf.internal;

import java.time.Instant;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.Impi;

/** What is left of a subscriber's latest run. */
record Holdings(Impi impi, Optional<Session> session, Optional<IssuedTmpi> tmpi) {
    /** The B-TID and the TMPI, each with its expiry. */
    void forEachAlias(BiConsumer<String, Instant> action) {
        session.ifPresent(held -> action.accept(held.btid().text(), held.expires()));
        tmpi.ifPresent(held -> action.accept(held.text(), held.expires()));
    }

    Optional<Session> sessionAt(Instant now) {
        return session.filter(held -> now.isBefore(held.expires()));
    }

    Optional<Session> sessionOf(Btid btid, Instant now) {
        return sessionAt(now).filter(held -> held.btid().equals(btid));
    }

    boolean hasTmpi(String text, Instant now) {
        return tmpiAt(now).filter(held -> held.text().equals(text)).isPresent();
    }

    boolean hasAlias(String alias) {
        return session.filter(held -> held.btid().text().equals(alias)).isPresent()
                || tmpi.filter(held -> held.text().equals(alias)).isPresent();
    }

    /** Without what has expired, and empty if that is all. */
    Optional<Holdings> at(Instant now) {
        Holdings left = new Holdings(impi, sessionAt(now), tmpiAt(now));
        if (left.session.isEmpty() && left.tmpi.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(left.equals(this) ? this : left);
    }

    private Optional<IssuedTmpi> tmpiAt(Instant now) {
        return tmpi.filter(held -> now.isBefore(held.expires()));
    }
}

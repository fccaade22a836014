package org.gbalab.bsf.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gbalab.actors.internal.Futures.await;
import static org.gbalab.bsf.internal.TestSet.BSF;
import static org.gbalab.bsf.internal.TestSet.IMPI;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.gbalab.actors.internal.runtime.ActorRuntime;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.Rand;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.Ks;
import org.gbalab.protocol.internal.xml.Uss;
import org.junit.jupiter.api.Test;

/** What holds wherever the sessions are kept. */
abstract class SessionsContract {
    static final Impi OTHER = new Impi("other@ims.example.org");

    /** It serves several classes of tests, and ends with their process. */
    static final ActorRuntime RUNTIME = new ActorRuntime();

    abstract Sessions sessions();

    @Test
    void aSessionComesBackWholeUntilItExpires() {
        Session session = session(IMPI, 1);
        keep(session);

        assertThat(await(sessions().find(session.btid()))).contains(session);
        assertThat(await(sessions().find(session(IMPI, 2).btid()))).isEmpty();
        RUNTIME.clock().skip(Duration.ofHours(1));
        assertThat(await(sessions().find(session.btid()))).isEmpty();
    }

    @Test
    void aNewRunEndsThatSubscribersBtidAndTmpiAlone() {
        Session old = session(IMPI, 1);
        Session anothers = session(OTHER, 2);
        Session fresh = session(IMPI, 3);
        Stream.of(old, anothers, fresh).forEach(this::keep);

        assertThat(Stream.of(old, anothers, fresh)
                        .map(each -> await(sessions().find(each.btid())).isPresent()))
                .containsExactly(false, true, true);
        assertThat(Stream.of(old, anothers, fresh).map(each -> await(sessions().ownerOf(each.tmpi()))))
                .containsExactly(Optional.empty(), Optional.of(OTHER), Optional.of(IMPI));
    }

    @Test
    void aTmpiOutlivesItsKsAndASweepButNotItsOwnLifetime() {
        Session session = session(IMPI, 1);
        keep(session);

        RUNTIME.clock().skip(Duration.ofHours(2));
        await(sessions().sweep());
        assertThat(await(sessions().ownerOf(session.tmpi()))).contains(IMPI);
        RUNTIME.clock().skip(Duration.ofDays(1));
        assertThat(await(sessions().ownerOf(session.tmpi()))).isEmpty();
    }

    @Test
    void aRunWithoutATmpiLeavesNoneAndNeitherAliasServesAsTheOther() {
        Session old = session(IMPI, 1);
        keep(old);
        assertThat(await(sessions().find(new Btid(old.tmpi())))).isEmpty();
        assertThat(await(sessions().ownerOf(old.btid().text()))).isEmpty();

        await(sessions().keep(session(IMPI, 2), Optional.empty(), old.created().plusSeconds(1)));

        assertThat(Stream.of(old.tmpi(), "", "\0").map(tmpi -> await(sessions().ownerOf(tmpi))))
                .containsOnly(Optional.empty());
    }

    @Test
    void theCensusHasTheLiveSessions() {
        keep(session(new Impi("expired@ims.example.org"), 1));
        RUNTIME.clock().skip(Duration.ofHours(1));
        Session anothers = session(OTHER, 3);
        Stream.of(session(IMPI, 2), anothers).forEach(this::keep);

        assertThat(sessions().census(List.of(), 1).count()).isEqualTo(2);
        assertThat(sessions().census(List.of(), 1).some()).hasSize(1);
        assertThat(sessions().census(List.of(OTHER, OTHER), 9).some()).containsExactly(anothers.withoutKey());
    }

    void keep(Session session) {
        assertThat(await(sessions().keep(session, tmpiOf(session), session.created())))
                .isEmpty();
    }

    static Optional<IssuedTmpi> tmpiOf(Session session) {
        return Optional.of(new IssuedTmpi(session.tmpi(), session.created().plus(Duration.ofDays(1))));
    }

    /** It lasts an hour, and is later than any before it. */
    static Session session(Impi impi, int number) {
        RUNTIME.clock().skip(Duration.ofMillis(1));
        Instant now = RUNTIME.clock().instant().truncatedTo(ChronoUnit.MICROS);
        Rand rand = new Rand(Octets.join(Octets.ofNumber(number, 8), Octets.ofNumber(number, 8)));
        Uss uss = new Uss(
                "mail",
                100,
                Optional.of("<partners>"),
                List.of("sip:zo\u00eb&co@example.org"),
                List.of(7),
                Uss.KeyChoice.UICC);
        return new Session(
                impi,
                Btid.of(rand, BSF),
                rand,
                new Ks(Octets.repeat(number % 256, 32)),
                GbaMode.U,
                List.of(uss),
                now,
                now.plus(Duration.ofHours(1)));
    }
}

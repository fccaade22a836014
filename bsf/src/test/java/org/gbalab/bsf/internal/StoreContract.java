package org.gbalab.bsf.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gbalab.actors.internal.Futures.await;
import static org.gbalab.bsf.internal.TestSet.IMPI;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.gbalab.actors.internal.Futures;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.internal.xml.BootstrappingInfo;
import org.gbalab.store.internal.Database;
import org.gbalab.store.internal.Engine;
import org.gbalab.trace.internal.Deviations;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** What a database adds. A second {@link StoredSessions} stands for another member, or for the BSF after a restart. */
abstract class StoreContract extends SessionsContract {
    final Engine engine;

    @AutoClose
    final Sessions sessions;

    @AutoClose
    final Sessions another;

    StoreContract(Engine engine) {
        this.engine = engine;
        sessions = new StoredSessions(engine, RUNTIME.clock());
        another = new StoredSessions(engine, RUNTIME.clock());
    }

    @Override
    Sessions sessions() {
        return sessions;
    }

    @Test
    void anotherBsfKnowsEachSessionAsSoonAsItIsKept() {
        Session old = session(IMPI, 1);
        keep(old);
        assertThat(await(another.find(old.btid()))).contains(old);
        assertThat(await(another.ownerOf(old.tmpi()))).contains(IMPI);

        keep(session(IMPI, 2));

        assertThat(await(another.find(old.btid()))).isEmpty();
    }

    @Test
    void aMemberThatWasFrozenCannotPutItsOldRunOverANewerOne() {
        Session old = session(IMPI, 1);
        Session fresh = session(IMPI, 2);
        keep(fresh);

        assertThat(await(another.keep(old, tmpiOf(old), old.created()))).contains(fresh.created());

        assertThat(await(sessions.find(old.btid()))).isEmpty();
        assertThat(await(sessions.ownerOf(old.tmpi()))).isEmpty();
        assertThat(await(sessions.find(fresh.btid()))).contains(fresh);
    }

    @Test
    void twoMembersWriteTheSameSubscribersInOppositeOrdersAndASweepErasesFirstKeysAndThenRows() {
        int count = 600;
        List<CompletionStage<?>> writes = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            Session rising = session(new Impi(i + "@ims.example.org"), i);
            Session falling = session(new Impi((count - 1 - i) + "@ims.example.org"), count + i);
            writes.add(sessions.keep(rising, tmpiOf(rising), rising.created()));
            writes.add(another.keep(falling, tmpiOf(falling), falling.created()));
        }
        writes.forEach(Futures::await);
        await(sessions.sweep());
        assertThat(rowsAndKeys()).containsExactly(count, count);

        RUNTIME.clock().skip(Duration.ofHours(1));
        await(sessions.sweep());
        assertThat(rowsAndKeys()).containsExactly(count, 0);

        RUNTIME.clock().skip(Duration.ofDays(1));
        await(sessions.sweep());
        assertThat(rowsAndKeys()).containsExactly(0, 0);
    }

    private List<Integer> rowsAndKeys() {
        try (Database database = Database.open(engine, SessionTable.SCHEMA)) {
            return database.call(sql -> sql.first(
                            "SELECT COUNT(*), COUNT(ks) FROM session", row -> List.of(row.getInt(1), row.getInt(2))))
                    .orElseThrow();
        }
    }

    @Test
    void anAnswerThatWasHeldBackDoesNotReplaceTheSessionOfALaterChallenge() {
        TestBsf bsf = new TestBsf(RUNTIME, "", new Deviations(RUNTIME.trace(), false), sessions);
        String heldBack = TestSet.answer(TestSet.terms(bsf.challenge())).toHeader();
        Btid later = BootstrappingInfo.parse(bsf.run(TestBsf.GET).body()).btid();

        assertThat(bsf.send(TestBsf.GET, heldBack).status()).isEqualTo(401);

        assertThat(await(sessions.find(later))).isPresent();
        assertThat(await(sessions.find(TestSet.BTID))).isEmpty();
    }
}

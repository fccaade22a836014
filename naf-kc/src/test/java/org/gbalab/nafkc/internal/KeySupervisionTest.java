package org.gbalab.nafkc.internal;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.gbalab.actors.internal.Entities;
import org.gbalab.actors.internal.Futures;
import org.gbalab.actors.internal.LabClock;
import org.gbalab.actors.internal.Quota;
import org.gbalab.actors.internal.runtime.ActorRuntime;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.NafId;
import org.gbalab.protocol.gba.NafKey;
import org.gbalab.protocol.gba.UaProtocol;
import org.gbalab.protocol.internal.diameter.Answer;
import org.gbalab.protocol.internal.diameter.NafKeyRequest;
import org.gbalab.protocol.internal.diameter.NafKeys;
import org.gbalab.testkit.internal.Patience;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The actor among real entities, where it ends by passivating. */
class KeySupervisionTest {
    @AutoClose
    private static final ActorRuntime RUNTIME = new ActorRuntime();

    private static final Duration TIMEOUT = Duration.ofSeconds(20);
    private static final NafKeyRequest REQUEST = new NafKeyRequest(
            new Btid("AAAAAAAAAAAAAAAAAAAAAA==@bsf.test"),
            NafId.of("naf.test", UaProtocol.HTTP_DIGEST),
            false,
            List.of());

    private final LabClock clock = new LabClock();
    private final Quota room = new Quota(1);
    private volatile Supplier<Answer> bsf = () -> keyFor(Duration.ofHours(1));

    @AutoClose
    private final Entities<KeyActor.Command> keys = RUNTIME.entities(
            "key",
            KeyActor.Command.class,
            TIMEOUT,
            entity -> KeyActor.create(entity, clock, room, new ZnKeys(request -> completedFuture(bsf.get()), clock)));

    @Test
    void aFailureGivesItsRoomBackAndRefusesWhoWaits() {
        assertThat(find()).isInstanceOf(KeyLookup.Found.class);
        clock.skip(Duration.ofHours(1));
        bsf = () -> {
            throw new IllegalStateException("a fault in the client");
        };

        assertThat(find()).isInstanceOf(KeyLookup.Unavailable.class);
        assertThat(List.of(room.take(), room.take())).containsExactly(true, false);
    }

    @Test
    void aKeyThatExpiresGivesItsRoomBack() {
        bsf = () -> keyFor(Duration.ofSeconds(2));
        assertThat(find()).isInstanceOf(KeyLookup.Found.class);

        Patience.until(TIMEOUT, () -> assertThat(room.isUsedUp()).isFalse());
    }

    private KeyLookup find() {
        return Futures.await(keys.ask("key", replyTo -> new KeyActor.Find(REQUEST, replyTo)));
    }

    private Answer keyFor(Duration lifetime) {
        Optional<Instant> expires = Optional.of(clock.instant().plus(lifetime));
        return Answer.success(new NafKeys(
                        Optional.empty(),
                        new NafKey(Octets.repeat(1, 32)),
                        Optional.empty(),
                        expires,
                        Optional.empty(),
                        List.of())
                .toAvps());
    }
}

package org.gbalab.nafkc.internal;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.gbalab.actors.internal.Entities;
import org.gbalab.actors.internal.Quota;
import org.gbalab.actors.internal.runtime.ActorRuntime;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.NafId;
import org.gbalab.protocol.internal.diameter.NafKeyRequest;

/** A NAF's keys, fetched from the BSF when they are first needed. Both NAFs here are aware of GBA_U. */
public final class KeyCache implements AutoCloseable {
    private final Entities<KeyActor.Command> keys;
    private final String gsid;

    /** {@code room} counts the keys that it holds. */
    KeyCache(ActorRuntime runtime, Quota room, Duration askTimeout, KeySource bsf, String gsid) {
        this.gsid = gsid;
        keys = runtime.entities(
                "naf-key",
                KeyActor.Command.class,
                askTimeout,
                entity -> KeyActor.create(entity, runtime.clock(), room, bsf));
    }

    public CompletionStage<KeyLookup> find(Btid btid, NafId nafId) {
        return keys.ask(
                nafId.toHex() + " " + btid,
                replyTo -> new KeyActor.Find(new NafKeyRequest(btid, nafId, true, List.of(gsid)), replyTo));
    }

    @Override
    public void close() {
        keys.close();
    }
}

package org.gbalab.nafkc.internal;

import java.util.List;
import java.util.concurrent.CompletionStage;
import org.gbalab.actors.internal.Entities;
import org.gbalab.net.internal.NodeContext;
import org.gbalab.net.internal.diameter.DiameterClient;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.NafId;
import org.gbalab.protocol.internal.diameter.NafKeyRequest;

/** A NAF's keys, fetched over Zn when they are first needed. Both NAFs here are aware of GBA_U. */
public final class KeyCache implements AutoCloseable {
    private final Entities<KeyActor.Command> keys;
    private final String gsid;

    /** With each key it asks for the USS of the service {@code gsid}. */
    public KeyCache(NodeContext context, DiameterClient bsf, String gsid) {
        this.gsid = gsid;
        keys = context.runtime()
                .entities(
                        "naf-key",
                        KeyActor.Command.class,
                        context.askTimeout(),
                        entity -> KeyActor.create(entity, context.runtime().clock(), bsf));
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

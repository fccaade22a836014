package org.gbalab.uicc.internal;

import java.util.function.Consumer;
import org.gbalab.actors.internal.Randomness;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.apdu.CardLink;
import org.gbalab.protocol.internal.apdu.ResponseApdu;
import org.gbalab.protocol.internal.apdu.StatusWord;
import org.gbalab.uicc.internal.memory.CardMemory;
import org.gbalab.uicc.internal.os.Uicc;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A card whose memory is saved before each answer that depends on it, so that a crash takes nothing back. */
public final class SimulatedCard implements CardLink {
    private static final Logger LOG = LoggerFactory.getLogger(SimulatedCard.class);

    private final Consumer<CardMemory> save;
    private final Runnable release;
    private final Randomness randomness;
    private boolean unsaved;
    private Uicc uicc;

    /** {@code save} blocks until the memory is durable, and {@code release} runs when the card is closed. */
    public SimulatedCard(CardMemory memory, Randomness randomness, Consumer<CardMemory> save, Runnable release) {
        this.save = save;
        this.release = release;
        this.randomness = randomness;
        uicc = new Uicc(memory, randomness::next);
    }

    @Override
    public Octets reset() {
        uicc = new Uicc(uicc.memory(), randomness::next);
        return uicc.atr();
    }

    /** While the memory cannot be saved, every command gets {@code 6581}. */
    @Override
    public Octets transmit(Octets command) {
        CardMemory before = uicc.memory();
        Octets response = uicc.process(command);
        unsaved |= !uicc.memory().equals(before);
        try {
            if (unsaved) {
                save.accept(uicc.memory());
                unsaved = false;
            }
            return response;
        } catch (LabException e) {
            LOG.error("The card cannot write its memory: {}", e.getMessage());
            return ResponseApdu.of(StatusWord.MEMORY_FAULT).encode();
        }
    }

    @Override
    public void close() {
        release.run();
    }
}

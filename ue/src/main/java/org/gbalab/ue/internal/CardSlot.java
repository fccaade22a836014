package org.gbalab.ue.internal;

import java.util.function.Supplier;
import org.gbalab.protocol.internal.apdu.CardLink;
import org.gbalab.ue.internal.card.PinPad;

/**
 * Where an ME finds its card.
 *
 * @param card takes hold of the card, each time a session starts
 * @param simulated whether it is one of the lab's own
 */
public record CardSlot(Supplier<CardLink> card, boolean simulated, PinPad pinPad) {}

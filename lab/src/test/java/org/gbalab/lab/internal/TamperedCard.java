package org.gbalab.lab.internal;

import java.util.function.BinaryOperator;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.apdu.CardLink;
import org.gbalab.protocol.internal.apdu.Instruction;

/** A card whose answers are changed on their way out. The function gets the last command that was not GET RESPONSE. */
final class TamperedCard implements CardLink {
    private final CardLink card;
    private final BinaryOperator<Octets> tamper;
    private Octets asked = Octets.EMPTY;

    TamperedCard(CardLink card, BinaryOperator<Octets> tamper) {
        this.card = card;
        this.tamper = tamper;
    }

    @Override
    public Octets reset() {
        return card.reset();
    }

    @Override
    public Octets transmit(Octets command) {
        if (command.get(1) != Instruction.GET_RESPONSE.code()) {
            asked = command;
        }
        return tamper.apply(asked, card.transmit(command));
    }

    @Override
    public void close() {
        card.close();
    }
}

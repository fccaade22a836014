package org.gbalab.uicc.internal.os;

import java.util.Optional;
import java.util.stream.IntStream;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.apdu.CommandApdu;
import org.gbalab.protocol.internal.apdu.StatusWord;
import org.gbalab.protocol.internal.apdu.Tlv;

/** MANAGE CHANNEL, and the TERMINAL CAPABILITY that unlocks the channels above 3 (TS 102 221 11.1.17, 11.1.19). */
record Channels(CardState card) {
    private static final int STANDARD_CHANNELS = 4;

    Reply manage(Channel from, CommandApdu command) {
        Refusal.unless(card.options().logicalChannels() > 1, StatusWord.NO_SUCH_CHANNEL);
        int number = command.p2();
        if (command.p1() == 0x80 && number > 0) {
            card.sessionEnds(
                    Optional.ofNullable(card.channels.get(number)).orElseThrow(Refusal.of(StatusWord.NO_SUCH_CHANNEL)));
            card.channels.remove(number);
            return Reply.OK;
        }
        Refusal.unless(command.p1() == 0x00, StatusWord.BAD_P1_P2);
        // Table 11.20 lets only the card choose the number, but pySim chooses it.
        int free = IntStream.range(
                        1,
                        Math.min(
                                card.options().logicalChannels(),
                                card.extendedChannels ? Integer.MAX_VALUE : STANDARD_CHANNELS))
                .filter(candidate -> !card.channels.containsKey(candidate) && (number == 0 || number == candidate))
                .findFirst()
                .orElseThrow(Refusal.of(StatusWord.NOT_SUPPORTED));
        Channel opened = new Channel();
        if (command.channel() != 0) {
            opened.directory = from.directory;
            opened.application = from.application;
        }
        return Reply.of(number == 0 ? Octets.of(free) : Octets.EMPTY).then(() -> card.channels.put(free, opened));
    }

    Reply terminalCapability(CommandApdu command) {
        card.extendedChannels = Tlv.find(
                        Tlv.require(Tlv.parseAll(command.data()), 0xA9).children(), 0x81)
                .isPresent();
        return Reply.OK;
    }
}

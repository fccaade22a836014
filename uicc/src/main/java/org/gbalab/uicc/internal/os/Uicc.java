package org.gbalab.uicc.internal.os;

import static org.gbalab.protocol.Octets.hex;

import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.apdu.CommandApdu;
import org.gbalab.protocol.internal.apdu.Instruction;
import org.gbalab.protocol.internal.apdu.ResponseApdu;
import org.gbalab.protocol.internal.apdu.StatusWord;
import org.gbalab.uicc.internal.memory.CardMemory;

/** A powered card, speaking T=0 (TS 102 221 7.3.1.1). A reset is a new instance over the same memory. */
public final class Uicc {
    private final CardState card;
    private final Commands commands;

    /** What GET RESPONSE may fetch, and on which channel. Any other command discards it. */
    private Optional<Reply> pending = Optional.empty();

    private int pendingChannel;

    /** GET CHALLENGE takes its octets from {@code random}. */
    public Uicc(CardMemory memory, IntFunction<Octets> random) {
        card = new CardState(memory);
        commands = new Commands(card, random);
    }

    /** T=0 only; selection by partial AID; the number of logical channels (TS 102 221 6.3). */
    public Octets atr() {
        int channels = card.options().logicalChannels();
        Octets body = Octets.join(
                hex("97 95 80 1F C7 80 31 E0 73 FE 21"),
                Octets.of(channels == 1 ? 0 : 0x18 + Math.min(7, channels - 1)));
        return Octets.join(
                Octets.of(0x3B),
                body,
                Octets.of(IntStream.range(0, body.length()).map(body::get).reduce(0, (a, b) -> a ^ b)));
    }

    /** As the commands so far have left it. */
    public CardMemory memory() {
        return card.memory;
    }

    /** Answers any octets with data, if any, and a status word. */
    public Octets process(Octets apdu) {
        Optional<Reply> waiting = pending;
        pending = Optional.empty();
        CommandApdu command;
        try {
            command = CommandApdu.parse(apdu);
        } catch (BadInputException e) {
            return ResponseApdu.of(StatusWord.WRONG_LENGTH).encode();
        }
        Reply reply = commands.run(command, waiting.filter(data -> pendingChannel == command.channel()));
        pendingChannel = command.channel();
        ResponseApdu response = deliver(command, reply);
        boolean toolkit = card.options().toolkitPending() && response.status().equals(StatusWord.OK);
        return (toolkit ? new ResponseApdu(response.data(), StatusWord.of(0x91, 0x10)) : response).encode();
    }

    private ResponseApdu deliver(CommandApdu command, Reply reply) {
        Octets data = reply.data();
        boolean fetching = command.is(Instruction.GET_RESPONSE);
        boolean case2 = command.data().isEmpty();
        int available = fetching ? Math.min(data.length(), card.options().responseChunk()) : data.length();
        if (case2 && available > 0 && command.expectedLength() > available) {
            pending = fetching ? Optional.of(reply) : Optional.empty();
            return ResponseApdu.of(StatusWord.of(StatusWord.SW1_WRONG_LE, available));
        }
        reply.effect().run();
        int sent = case2
                ? Math.min(available, command.expectedLength())
                : card.options().immediateData() ? available : 0;
        if (sent == data.length()) {
            return new ResponseApdu(data, reply.status());
        }
        // Case 4 gives its warning at once, and the data then comes with 9000 (TS 102 221 C.1.7).
        boolean warnFirst = !case2 && reply.status().isWarning();
        pending = Optional.of(Reply.of(data.slice(sent)).with(warnFirst ? StatusWord.OK : reply.status()));
        int announced = card.options().vagueLength()
                ? 0
                : Math.min(data.length() - sent, card.options().responseChunk());
        return new ResponseApdu(
                data.slice(0, sent),
                warnFirst ? reply.status() : StatusWord.of(StatusWord.SW1_RESPONSE_WAITING, announced));
    }
}

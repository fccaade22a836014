package org.gbalab.ue.internal.card;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.apdu.CardLink;
import org.gbalab.protocol.internal.apdu.CommandApdu;
import org.gbalab.protocol.internal.apdu.Instruction;
import org.gbalab.protocol.internal.apdu.LocalKeyCommand;
import org.gbalab.protocol.internal.apdu.ResponseApdu;
import org.gbalab.protocol.internal.apdu.StatusWord;
import org.gbalab.ue.Outcome;

/** The terminal's side of T=0: it turns a command into as many exchanges as the card wants (TS 102 221 7.3.1.1, annex C). */
public record Transport(CardLink link) {
    /** Enough for 4 KiB from a card that gives a byte at a time. */
    private static final int MAX_EXCHANGES = 4096;

    public ResponseApdu send(CommandApdu command) {
        ResponseApdu first = exchange(command);
        StatusWord status = first.status();
        boolean announcesData =
                isCase4(command) && first.data().isEmpty() && (status.isWarning() || status.sw1() == 0x91);
        if (!announcesData) {
            return withRemainder(first);
        }
        // The data is fetched blind, and reported with the first status word (C.1.7).
        return new ResponseApdu(
                withRemainder(exchange(Instruction.GET_RESPONSE.asking(0, 0, 0)))
                        .data(),
                status);
    }

    /** The data of a command that has to succeed. */
    public Octets require(CommandApdu command, Object what) {
        ResponseApdu response = send(command);
        if (!response.status().isSuccess()) {
            throw Abort.cardRefused(what, response.status());
        }
        return response.data();
    }

    /** Sends an object with INS 89, and fetches the answer. A card may report an error in either half (11.1.16). */
    ResponseApdu sendChained(int context, Octets object) {
        ResponseApdu response = ResponseApdu.of(StatusWord.MORE_EXPECTED);
        for (int from = 0; from < object.length() && response.status().expectsMore(); from += CommandApdu.MAX_DATA) {
            response = send(Instruction.AUTHENTICATE_ODD.with(
                    from == 0 ? LocalKeyCommand.FIRST_BLOCK : LocalKeyCommand.NEXT_BLOCK,
                    context,
                    object.slice(from, Math.min(object.length(), from + CommandApdu.MAX_DATA))));
        }
        if (!response.status().equals(StatusWord.RESPONSE_READY)) {
            return response;
        }
        return sendUntilComplete(
                Instruction.AUTHENTICATE_ODD.asking(LocalKeyCommand.FIRST_RESPONSE, context, 0),
                Instruction.AUTHENTICATE_ODD.asking(LocalKeyCommand.NEXT_RESPONSE, context, 0));
    }

    /** Joins the blocks of an answer, which come for as long as the card says that there are more. */
    ResponseApdu sendUntilComplete(CommandApdu first, CommandApdu next) {
        return collect(send(first), StatusWord::hasMoreToFetch, status -> send(next));
    }

    private ResponseApdu withRemainder(ResponseApdu first) {
        return collect(
                first,
                status -> status.sw1() == StatusWord.SW1_RESPONSE_WAITING,
                status -> exchange(Instruction.GET_RESPONSE.asking(0, 0, status.sw2())));
    }

    private static ResponseApdu collect(
            ResponseApdu first, Predicate<StatusWord> hasMore, Function<StatusWord, ResponseApdu> next) {
        List<Octets> parts = new ArrayList<>(List.of(first.data()));
        StatusWord status = first.status();
        while (hasMore.test(status)) {
            if (parts.size() == MAX_EXCHANGES) {
                throw new Abort(Outcome.Reason.BAD_ANSWER, "the card's answer does not end");
            }
            ResponseApdu more = next.apply(status);
            parts.add(more.data());
            status = more.status();
        }
        return new ResponseApdu(Octets.join(parts), status);
    }

    /** A command with data is never repeated, so nothing is ever presented twice. */
    private ResponseApdu exchange(CommandApdu command) {
        ResponseApdu response = transmit(command);
        return response.status().sw1() == StatusWord.SW1_WRONG_LE
                        && command.data().isEmpty()
                ? transmit(command.withLe(response.status().sw2()))
                : response;
    }

    private ResponseApdu transmit(CommandApdu command) {
        Octets response = link.transmit(command.encode());
        return Abort.reading("the card", () -> ResponseApdu.parse(response));
    }

    private static boolean isCase4(CommandApdu command) {
        boolean returnsData = command.is(Instruction.AUTHENTICATE)
                || command.is(Instruction.RETRIEVE_DATA)
                || (command.is(Instruction.SELECT) && (command.p2() & 0x0C) == 0x04);
        return returnsData && !command.data().isEmpty();
    }
}

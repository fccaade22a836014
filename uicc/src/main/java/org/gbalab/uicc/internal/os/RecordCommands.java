package org.gbalab.uicc.internal.os;

import java.util.stream.IntStream;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.apdu.CommandApdu;
import org.gbalab.protocol.internal.apdu.StatusWord;
import org.gbalab.protocol.internal.files.AccessRule;
import org.gbalab.protocol.internal.files.Structure;

/** READ RECORD, UPDATE RECORD and SEARCH RECORD on linear fixed files (TS 102 221 11.1.5 to 11.1.7). */
record RecordCommands(CardState card, FileAccess files) {
    private static final int NEXT = 2;
    private static final int PREVIOUS = 3;
    private static final int ABSOLUTE = 4;

    private static final int FORWARD = 4;
    private static final int BACKWARD = 5;
    private static final int ENHANCED = 6;
    private static final int FORWARD_FROM_NEXT = 6;
    private static final int BACKWARD_FROM_PREVIOUS = 7;
    private static final int AFTER_VALUE = 0x08;

    Reply read(Channel channel, CommandApdu command) {
        FileAccess.Open file = open(channel, command, AccessRule.READ);
        int number = number(file, mode(command), command.p1());
        return Reply.of(file.content().record(number)).then(move(channel, file, command, number));
    }

    Reply update(Channel channel, CommandApdu command) {
        FileAccess.Open file = open(channel, command, AccessRule.UPDATE);
        int number = number(file, mode(command), command.p1());
        Refusal.unless(command.data().length() == file.content().length(), StatusWord.WRONG_LENGTH);
        card.write(channel.directory, file.ef(), number, command.data());
        return Reply.OK.then(move(channel, file, command, number));
    }

    Reply search(Channel channel, CommandApdu command) {
        Refusal.unless(mode(command) >= FORWARD && mode(command) <= ENHANCED, StatusWord.BAD_P1_P2);
        FileAccess.Open file = open(channel, command, AccessRule.READ);
        // A simple search is an enhanced one from offset zero.
        Octets data =
                mode(command) == ENHANCED ? command.data() : Octets.join(Octets.of(mode(command), 0), command.data());
        Refusal.unless(data.length() > 2, StatusWord.WRONG_LENGTH);
        int direction = data.get(0) & ~AFTER_VALUE;
        int start = switch (direction) {
            case FORWARD, BACKWARD -> number(file, ABSOLUTE, command.p1());
            case FORWARD_FROM_NEXT -> number(file, NEXT, command.p1());
            case BACKWARD_FROM_PREVIOUS -> number(file, PREVIOUS, command.p1());
            default -> throw new Refusal(StatusWord.BAD_DATA);
        };
        int step = direction == FORWARD || direction == FORWARD_FROM_NEXT ? 1 : -1;
        int[] found = IntStream.iterate(start, number -> exists(file, number), number -> number + step)
                .filter(number -> matches(file.content().record(number), data))
                .toArray();
        return found.length == 0
                ? Reply.of(StatusWord.NO_MATCH)
                : Reply.of(Octets.of(found)).then(FileAccess.moveTo(channel, file, found[0]));
    }

    private static boolean matches(Octets record, Octets search) {
        if ((search.get(0) & AFTER_VALUE) == 0) {
            return record.indexOf(search.slice(2), search.get(1)) >= 0;
        }
        int marker = record.indexOf(search.slice(1, 2), 0);
        return marker >= 0 && record.indexOf(search.slice(2), marker + 1) >= 0;
    }

    private FileAccess.Open open(Channel channel, CommandApdu command, int mode) {
        return files.open(channel, command.p2() >> 3, Structure.LINEAR_FIXED, mode);
    }

    private static int mode(CommandApdu command) {
        return command.p2() & 0x07;
    }

    private static int number(FileAccess.Open file, int mode, int p1) {
        Refusal.unless(mode == ABSOLUTE || ((mode == NEXT || mode == PREVIOUS) && p1 == 0), StatusWord.BAD_P1_P2);
        int pointer = file.recordPointer();
        int number = switch (mode) {
            case NEXT -> pointer + 1;
            case PREVIOUS -> pointer == 0 ? file.content().records().size() : pointer - 1;
            default -> p1 == 0 ? pointer : p1;
        };
        Refusal.unless(exists(file, number), StatusWord.RECORD_NOT_FOUND);
        return number;
    }

    private static boolean exists(FileAccess.Open file, int number) {
        return number >= 1 && number <= file.content().records().size();
    }

    private static Runnable move(Channel channel, FileAccess.Open file, CommandApdu command, int number) {
        return FileAccess.moveTo(channel, file, mode(command) == ABSOLUTE ? file.recordPointer() : number);
    }
}

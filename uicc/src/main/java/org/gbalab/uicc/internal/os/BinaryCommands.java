package org.gbalab.uicc.internal.os;

import org.gbalab.protocol.internal.apdu.CommandApdu;
import org.gbalab.protocol.internal.apdu.StatusWord;
import org.gbalab.protocol.internal.files.AccessRule;
import org.gbalab.protocol.internal.files.Structure;

/** READ BINARY and UPDATE BINARY (TS 102 221 11.1.3, 11.1.4). */
record BinaryCommands(CardState card, FileAccess files) {

    Reply read(Channel channel, CommandApdu command) {
        FileAccess.Open file = open(channel, command, AccessRule.READ);
        int end = Math.min(file.content().length(), offset(command) + command.expectedLength());
        return Reply.of(file.content().record(1).slice(offset(command), end)).then(FileAccess.moveTo(channel, file, 0));
    }

    Reply update(Channel channel, CommandApdu command) {
        FileAccess.Open file = open(channel, command, AccessRule.UPDATE);
        Refusal.unless(
                !command.data().isEmpty()
                        && offset(command) + command.data().length()
                                <= file.content().length(),
                StatusWord.WRONG_LENGTH);
        card.write(
                channel.directory, file.ef(), 1, file.content().record(1).overwrite(offset(command), command.data()));
        return Reply.OK.then(FileAccess.moveTo(channel, file, 0));
    }

    private FileAccess.Open open(Channel channel, CommandApdu command, int mode) {
        int sfi = command.p1() < 0x80 ? 0 : command.p1() - 0x80;
        Refusal.unless(sfi <= 30, StatusWord.BAD_P1_P2);
        FileAccess.Open file = files.open(channel, sfi, Structure.TRANSPARENT, mode);
        Refusal.unless(offset(command) < file.content().length(), StatusWord.BAD_OFFSET);
        return file;
    }

    private static int offset(CommandApdu command) {
        return command.p1() < 0x80 ? (command.p1() << 8) | command.p2() : command.p2();
    }
}

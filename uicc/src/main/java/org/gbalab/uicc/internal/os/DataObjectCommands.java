package org.gbalab.uicc.internal.os;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.OctetReader;
import org.gbalab.protocol.internal.apdu.CommandApdu;
import org.gbalab.protocol.internal.apdu.StatusWord;
import org.gbalab.protocol.internal.apdu.Tlv;
import org.gbalab.protocol.internal.files.AccessRule;
import org.gbalab.protocol.internal.files.Structure;

/** RETRIEVE DATA and SET DATA on BER-TLV files (TS 102 221 11.3). */
record DataObjectCommands(CardState card, FileAccess files) {
    private static final int FIRST = 0x80;
    private static final int NEXT = 0x00;
    private static final int AGAIN = 0x40;
    private static final int TAG_LIST = 0x5C;

    Reply retrieve(Channel channel, CommandApdu command) {
        FileAccess.Open file = open(channel, command, AccessRule.READ);
        if (command.p2() < FIRST) {
            return command.p2() == NEXT
                    ? channel.dataObject.sendNext(command.expectedLength())
                    : channel.dataObject.sendAgain();
        }
        int tag = bareTag(command.data()).orElseThrow(Refusal.of(StatusWord.BAD_DATA));
        List<Tlv> objects = objects(file);
        Tlv object = tag == TAG_LIST
                ? new Tlv(
                        TAG_LIST,
                        Octets.join(objects.stream()
                                .map(each -> Tlv.encodeTag(each.tag()))
                                .toList()))
                : Tlv.find(objects, tag).orElseThrow(Refusal.of(StatusWord.DATA_NOT_FOUND));
        channel.enter(channel.directory, Optional.of(file.ef()));
        return channel.dataObject.sendFirst(object::encode, 256);
    }

    Reply set(Channel channel, CommandApdu command) {
        FileAccess.Open file = open(channel, command, AccessRule.UPDATE);
        if (command.p2() >= FIRST) {
            channel.enter(channel.directory, Optional.of(file.ef()));
            Optional<Integer> deleted = bareTag(command.data());
            if (deleted.isPresent()) {
                return replace(channel, file, deleted.get(), List.of());
            }
        }
        Refusal.unless(command.p2() != NEXT || channel.dataObject.awaitsMore(), StatusWord.CONDITIONS_NOT_MET);
        if (!(command.p2() == AGAIN
                ? channel.dataObject.receiveAgain(command.data())
                : channel.dataObject.receive(command.data()))) {
            return Reply.of(StatusWord.MORE_EXPECTED);
        }
        List<Tlv> object = Tlv.parseAll(channel.dataObject.whole());
        Refusal.unless(!object.isEmpty(), StatusWord.BAD_DATA);
        return replace(channel, file, object.get(0).tag(), object);
    }

    /** Only context-specific tags may be stored (11.3.0). */
    private Reply replace(Channel channel, FileAccess.Open file, int tag, List<Tlv> replacement) {
        Refusal.unless((Tlv.encodeTag(tag).get(0) & 0xC0) == 0x80, StatusWord.BAD_DATA);
        card.write(
                channel.directory,
                file.ef(),
                1,
                Tlv.encodeAll(Stream.concat(
                                objects(file).stream().filter(object -> object.tag() != tag), replacement.stream())
                        .toList()));
        return Reply.OK;
    }

    private FileAccess.Open open(Channel channel, CommandApdu command, int mode) {
        Refusal.unless(
                command.p1() == 0 && ((command.p2() & 0xE0) == FIRST || command.p2() == NEXT || command.p2() == AGAIN),
                StatusWord.BAD_P1_P2);
        return files.open(channel, command.p2() & 0x1F, Structure.BER_TLV, mode);
    }

    private static List<Tlv> objects(FileAccess.Open file) {
        return Tlv.parseAll(file.content().record(1));
    }

    private static Optional<Integer> bareTag(Octets data) {
        OctetReader reader = new OctetReader("the tag", data);
        int tag = Tlv.readTag(reader);
        return reader.remaining() == 0 ? Optional.of(tag) : Optional.empty();
    }
}

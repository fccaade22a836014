package org.gbalab.uicc.internal.os;

import java.util.Optional;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.Iccid;
import org.gbalab.protocol.gba.KsLocal;
import org.gbalab.protocol.gba.LocalKeyId;
import org.gbalab.protocol.internal.apdu.CommandApdu;
import org.gbalab.protocol.internal.apdu.LocalKeyAnswer;
import org.gbalab.protocol.internal.apdu.LocalKeyCommand;
import org.gbalab.protocol.internal.apdu.StatusWord;
import org.gbalab.protocol.internal.files.MasterFiles;
import org.gbalab.uicc.internal.memory.Directory;
import org.gbalab.uicc.internal.memory.GbaKeys;

/** AUTHENTICATE with INS 89 (TS 31.103 7.1.1.5, 7.1.1.6; TS 33.110 annex B; chaining as in TS 102 221 11.1.16). */
record LocalKeyEstablishment(CardState card, AccessControl access) {

    Reply authenticate(Channel channel, CommandApdu command) {
        Refusal.unless((command.p2() & 0xF8) == 0x80, StatusWord.BAD_P1_P2);
        ActiveApplication application = ActiveApplication.on(channel, card, access);
        Refusal.unless(
                command.p2() == LocalKeyCommand.CONTEXT && application.kind().hasLocalKeys(application.services()),
                StatusWord.NO_SUCH_CONTEXT);
        if (command.p1() == LocalKeyCommand.FIRST_BLOCK) {
            channel.authentication = new Blocks();
        }
        Blocks blocks = channel.authentication;
        return switch (command.p1()) {
            case LocalKeyCommand.FIRST_BLOCK -> progress(blocks.receive(command.data()));
            case LocalKeyCommand.NEXT_BLOCK -> {
                Refusal.unless(blocks.awaitsMore(), StatusWord.CONDITIONS_NOT_MET);
                yield progress(blocks.receive(command.data()));
            }
            case LocalKeyCommand.SAME_BLOCK -> progress(blocks.receiveAgain(command.data()));
            case LocalKeyCommand.FIRST_RESPONSE ->
                blocks.sendFirst(
                        () -> run(application.adf(), LocalKeyCommand.parse(blocks.whole())), command.expectedLength());
            case LocalKeyCommand.NEXT_RESPONSE -> blocks.sendNext(command.expectedLength());
            case LocalKeyCommand.SAME_RESPONSE -> blocks.sendAgain();
            default -> throw new Refusal(StatusWord.BAD_P1_P2);
        };
    }

    private static Reply progress(boolean whole) {
        return Reply.of(whole ? StatusWord.RESPONSE_READY : StatusWord.MORE_EXPECTED);
    }

    private Octets run(Directory adf, LocalKeyCommand command) {
        LocalKeyAnswer answer;
        if (command instanceof LocalKeyCommand.Derive derive) {
            answer = derive(adf, derive);
        } else if (command instanceof LocalKeyCommand.Check check) {
            answer = check(adf, check);
        } else {
            throw new Refusal(StatusWord.NO_SUCH_CONTEXT);
        }
        return card.options().shortLocalKeyAnswers() ? answer.encodeShort() : answer.encode();
    }

    /** TS 33.110 4.5.2 steps 12 and 13. */
    private LocalKeyAnswer derive(Directory adf, LocalKeyCommand.Derive command) {
        LocalKeyId id = command.id();
        GbaKeys.NafSlot naf = card.memory
                .keysOf(adf)
                .nafKey(id.nafId())
                .filter(slot -> !slot.entry().btid().isEmpty())
                .orElseThrow(Refusal.of(StatusWord.DATA_NOT_FOUND));
        Iccid iccid = card.memory
                .read(Directory.MF, MasterFiles.ICCID, 1)
                .orElseThrow(Refusal.of(StatusWord.CONDITIONS_NOT_MET));
        Refusal.unless(
                card.memory.fixed().policy().permits(id.terminalId(), iccid, id.applications()),
                StatusWord.CONDITIONS_NOT_MET);
        KsLocal key = KsLocal.derive(naf.key(), new Btid(naf.entry().btid()), iccid, id, command.limit());
        Refusal.unless(key.requestMac(iccid, id, command.limit()).equals(command.mac()), StatusWord.WRONG_MAC);
        card.updateKeys(
                adf,
                keys -> keys.using(naf)
                        .using(
                                new GbaKeys.LocalSlot(id, command.limit(), key),
                                card.options().localKeys()));
        return new LocalKeyAnswer(Optional.of(key.responseMac()));
    }

    /** TS 33.110 B.2. Asking for a key by name counts as using it. */
    private LocalKeyAnswer check(Directory adf, LocalKeyCommand.Check command) {
        GbaKeys.LocalSlot found = card.memory.keysOf(adf).localKeys().stream()
                .filter(slot -> command.id().map(slot.id()::equals).orElse(true))
                .findFirst()
                .orElseThrow(Refusal.of(StatusWord.DATA_NOT_FOUND));
        card.updateKeys(adf, keys -> keys.using(found, card.options().localKeys()));
        return new LocalKeyAnswer(Optional.empty());
    }
}

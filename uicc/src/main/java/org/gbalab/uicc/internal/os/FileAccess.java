package org.gbalab.uicc.internal.os;

import java.util.Optional;
import org.gbalab.protocol.internal.apdu.StatusWord;
import org.gbalab.protocol.internal.files.Ef;
import org.gbalab.protocol.internal.files.Structure;
import org.gbalab.uicc.internal.memory.StoredFile;

/** Finds the EF that a command is about, and checks that the command may be applied to it. */
record FileAccess(CardState card, AccessControl access) {

    /** An EF that passed the checks. */
    record Open(Ef<?> ef, StoredFile content, int recordPointer) {}

    /** The current EF or, unless {@code sfi} is zero, the one that it names. Nothing moves yet. */
    Open open(Channel channel, int sfi, Structure structure, int mode) {
        Ef<?> ef = sfi == 0
                ? channel.file.orElseThrow(Refusal.of(StatusWord.NO_CURRENT_EF))
                : card.find(channel.directory, candidate -> candidate.sfi() == sfi)
                        .orElseThrow(Refusal.of(StatusWord.FILE_NOT_FOUND));
        Refusal.unless(ef.structure() == structure, StatusWord.WRONG_STRUCTURE);
        StoredFile content = card.content(channel.directory, ef);
        Refusal.unless(content.activated(), StatusWord.INVALIDATED);
        access.require(channel.directory, ef, mode);
        return new Open(ef, content, sfi == 0 ? channel.recordPointer : 0);
    }

    /** The effect of a command that succeeded: its file is current (TS 102 221 8.4.3). */
    static Runnable moveTo(Channel channel, Open file, int recordPointer) {
        return () -> {
            channel.enter(channel.directory, Optional.of(file.ef()));
            channel.recordPointer = recordPointer;
        };
    }
}

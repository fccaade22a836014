package org.gbalab.uicc.internal.os;

import java.util.Optional;
import org.gbalab.protocol.internal.files.Ef;
import org.gbalab.uicc.internal.memory.Directory;

/** Where one logical channel stands (TS 102 221 8.7). */
final class Channel {
    Directory directory = Directory.MF;
    Optional<Directory> application = Optional.empty();
    Optional<Ef<?>> file = Optional.empty();

    /** Zero when it is not set. */
    int recordPointer;

    /** The blocks of AUTHENTICATE with INS 89. They survive other commands. */
    Blocks authentication = new Blocks();

    /** The blocks of RETRIEVE DATA and SET DATA, which belong to the current file. */
    Blocks dataObject = new Blocks();

    void enter(Directory newDirectory, Optional<Ef<?>> newFile) {
        directory = newDirectory;
        file = newFile;
        recordPointer = 0;
        dataObject = new Blocks();
    }
}

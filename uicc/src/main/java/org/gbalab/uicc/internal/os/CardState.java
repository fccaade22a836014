package org.gbalab.uicc.internal.os;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.apdu.StatusWord;
import org.gbalab.protocol.internal.files.Ef;
import org.gbalab.uicc.internal.memory.CardMemory;
import org.gbalab.uicc.internal.memory.CardOptions;
import org.gbalab.uicc.internal.memory.Directory;
import org.gbalab.uicc.internal.memory.GbaKeys;
import org.gbalab.uicc.internal.memory.StoredFile;

/** The card's memory, and what it forgets at a reset. */
final class CardState {
    CardMemory memory;

    final Map<Integer, Channel> channels = new HashMap<>(Map.of(0, new Channel()));

    /** The key references that have been verified. They hold on all channels (TS 102 221 9.4.4). */
    final Set<Integer> verified = new HashSet<>();

    boolean extendedChannels;

    CardState(CardMemory memory) {
        this.memory = memory;
    }

    CardOptions options() {
        return memory.options();
    }

    /** The first such file that exists, unless the card hides it while its services are off. */
    Optional<Ef<?>> find(Directory directory, Predicate<Ef<?>> wanted) {
        for (Ef<?> ef : directory.df().files()) {
            if (wanted.test(ef)
                    && memory.file(directory, ef.fid()).isPresent()
                    && !(options().hidesUnusedFiles() && ef.presence().isSwitchedOff(memory.services(directory)))) {
                return Optional.of(ef);
            }
        }
        return Optional.empty();
    }

    StoredFile content(Directory directory, Ef<?> ef) {
        return memory.file(directory, ef.fid()).orElseThrow(Refusal.of(StatusWord.FILE_NOT_FOUND));
    }

    void write(Directory directory, Ef<?> ef, int record, Octets content) {
        StoredFile file = content(directory, ef);
        Refusal.unless(content.length() <= file.length(), StatusWord.NO_MEMORY);
        memory = memory.with(directory, ef.fid(), file.withRecord(record, content));
    }

    /** For what the card only announces in a file. It holds the key all the same if its profile left that file out. */
    void announce(Directory directory, Ef<?> ef, int record, Octets content) {
        if (memory.file(directory, ef.fid()).isPresent()) {
            write(directory, ef, record, content);
        }
    }

    void updateKeys(Directory application, UnaryOperator<GbaKeys> change) {
        memory = memory.with(application, change.apply(memory.keysOf(application)));
    }

    /** Ks goes when its application's session ends (TS 33.220 4.4.11), unless another channel still has that session. */
    void sessionEnds(Channel channel) {
        boolean last = channels.values().stream()
                        .filter(other -> other.application.equals(channel.application))
                        .count()
                == 1;
        channel.application.filter(application -> last).ifPresent(application -> {
            verified.remove(options().pinReference() + 0x80);
            if (!options().keepsKs()) {
                updateKeys(application, keys -> keys.withKs(Optional.empty()));
            }
        });
    }
}

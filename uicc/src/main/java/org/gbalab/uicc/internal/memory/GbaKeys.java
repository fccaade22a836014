package org.gbalab.uicc.internal.memory;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.gbalab.protocol.aka.Rand;
import org.gbalab.protocol.gba.CounterLimit;
import org.gbalab.protocol.gba.Ks;
import org.gbalab.protocol.gba.KsLocal;
import org.gbalab.protocol.gba.LocalKeyId;
import org.gbalab.protocol.gba.NafId;
import org.gbalab.protocol.gba.NafKey;
import org.gbalab.protocol.internal.files.NafListEntry;

/**
 * One application's GBA_U keys. The lists start with the key most recently used or derived (TS 31.103 7.1.1.3,
 * TS 33.110 B.1).
 */
public record GbaKeys(Optional<Bootstrapped> ks, List<NafSlot> nafKeys, List<LocalSlot> localKeys) {
    public static final GbaKeys NONE = new GbaKeys(Optional.empty(), List.of(), List.of());

    /** Ks with its own copy of RAND, since the PIN is enough to overwrite the one in EF_GBABP. */
    public record Bootstrapped(Ks ks, Rand rand) {}

    /** A Ks_int_NAF, and the record of EF_GBANL that announces it. */
    public record NafSlot(int record, NafListEntry entry, NafKey key) {}

    public record LocalSlot(LocalKeyId id, CounterLimit limit, KsLocal key) {}

    public GbaKeys withKs(Optional<Bootstrapped> newKs) {
        return new GbaKeys(newKs, nafKeys, localKeys);
    }

    public Optional<NafSlot> nafKey(NafId nafId) {
        return nafKeys.stream()
                .filter(slot -> slot.entry().nafId().equals(nafId))
                .findFirst();
    }

    /** The NAF's own record, or else a free one, or else that of the least recently used key. */
    public int recordFor(NafId nafId, int records) {
        return nafKey(nafId)
                .map(NafSlot::record)
                .orElseGet(() -> nafKeys.size() < records
                        ? nafKeys.size() + 1
                        : nafKeys.get(nafKeys.size() - 1).record());
    }

    public GbaKeys using(NafSlot slot) {
        return new GbaKeys(
                ks,
                Stream.concat(Stream.of(slot), nafKeys.stream().filter(other -> other.record() != slot.record()))
                        .toList(),
                localKeys);
    }

    public GbaKeys using(LocalSlot slot, int capacity) {
        return new GbaKeys(
                ks,
                nafKeys,
                Stream.concat(
                                Stream.of(slot),
                                localKeys.stream().filter(other -> !other.id().equals(slot.id())))
                        .limit(capacity)
                        .toList());
    }
}

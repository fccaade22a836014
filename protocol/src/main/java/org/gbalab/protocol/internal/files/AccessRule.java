package org.gbalab.protocol.internal.files;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.OctetReader;
import org.gbalab.protocol.internal.apdu.Tlv;

/** Who may do what to a file. Whatever no entry names is never allowed (TS 102 221 9.2). */
public record AccessRule(List<Entry> entries) {
    /** Bits of the access mode byte. */
    public static final int READ = 0x01;

    public static final int UPDATE = 0x02;
    public static final int DEACTIVATE = 0x08;
    public static final int ACTIVATE = 0x10;

    /** One condition for all the operations in {@code modes}. */
    public record Entry(int modes, Condition condition) {}

    /** The expanded format, which EF_ARR holds too (9.2.6). Entries that name commands instead of modes are skipped. */
    public static AccessRule parseExpanded(Octets octets) {
        List<Entry> entries = new ArrayList<>();
        Deque<Tlv> objects = new ArrayDeque<>(Tlv.parseAll(octets));
        while (!objects.isEmpty()) {
            Tlv mode = objects.remove();
            List<Condition> conditions = new ArrayList<>();
            while (!objects.isEmpty() && (objects.element().tag() & 0xF0) != 0x80) {
                conditions.add(Condition.parse(objects.remove()));
            }
            if (mode.tag() == 0x80 && mode.value().length() == 1) {
                entries.add(new Entry(
                        mode.value().get(0),
                        conditions.size() == 1 ? conditions.get(0) : new Condition.Group(true, conditions)));
            }
        }
        return new AccessRule(List.copyOf(entries));
    }

    /** The compact format: a mode byte, then one condition byte for each of its bits from b7 down (9.2.5). */
    public static AccessRule parseCompact(Octets octets) {
        OctetReader reader = new OctetReader("a compact access rule", octets);
        List<Entry> entries = new ArrayList<>();
        while (reader.remaining() > 0) {
            int modes = reader.octet();
            for (int mode = 0x40; mode > 0; mode >>= 1) {
                if ((modes & mode) != 0) {
                    entries.add(new Entry(
                            mode,
                            switch (reader.octet()) {
                                case 0x00 -> Condition.ALWAYS;
                                case 0x10, 0x90 -> new Condition.Key(Condition.Key.IMPLIED);
                                default -> Condition.NEVER;
                            }));
                }
            }
        }
        return new AccessRule(List.copyOf(entries));
    }

    /** Any entry that names the operation may grant it. */
    public Condition condition(int mode) {
        List<Condition> granting = entries.stream()
                .filter(entry -> (entry.modes() & mode) != 0)
                .map(Entry::condition)
                .toList();
        return switch (granting.size()) {
            case 0 -> Condition.NEVER;
            case 1 -> granting.get(0);
            default -> new Condition.Group(false, granting);
        };
    }

    public Octets encodeExpanded() {
        return Tlv.encodeAll(entries.stream()
                .flatMap(entry -> Stream.of(
                        Tlv.ofOctet(0x80, entry.modes()), entry.condition().encode()))
                .toList());
    }

    public Octets encodeCompact() {
        int modes = entries.stream().mapToInt(Entry::modes).reduce(0, (a, b) -> a | b) & 0x7F;
        int[] conditions = IntStream.iterate(0x40, mode -> mode > 0, mode -> mode >> 1)
                .filter(mode -> (modes & mode) != 0)
                .map(mode -> compact(condition(mode)))
                .toArray();
        return Octets.join(Octets.of(modes), Octets.of(conditions));
    }

    private static int compact(Condition condition) {
        if (condition.isMet(key -> false)) {
            return 0x00;
        }
        return condition.isMet(key -> true) ? 0x10 : 0xFF;
    }

    @Override
    public String toString() {
        return "read " + condition(READ) + ", update " + condition(UPDATE);
    }
}

package org.gbalab.protocol.internal.files;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.function.IntPredicate;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.apdu.Pin;
import org.gbalab.protocol.internal.apdu.Tlv;

/** What must hold before an operation is allowed (TS 102 221 9.2.4, annex E). */
public sealed interface Condition {
    Condition ALWAYS = new Fixed(true);
    Condition NEVER = new Fixed(false);

    /** Whether it holds, given which key references count as verified. */
    boolean isMet(IntPredicate satisfied);

    Tlv encode();

    record Fixed(boolean allowed) implements Condition {
        @Override
        public boolean isMet(IntPredicate satisfied) {
            return allowed;
        }

        @Override
        public Tlv encode() {
            return new Tlv(allowed ? 0x90 : 0x97, Octets.EMPTY);
        }

        @Override
        public String toString() {
            return allowed ? "always" : "never";
        }
    }

    record Key(int reference) implements Condition {
        /** The compact format asks for user verification without naming the key. */
        public static final int IMPLIED = 0;

        @Override
        public boolean isMet(IntPredicate satisfied) {
            return satisfied.test(reference);
        }

        @Override
        public Tlv encode() {
            return Tlv.of(0xA4, Tlv.ofOctet(0x83, reference), Tlv.ofOctet(0x95, 0x08));
        }

        @Override
        public String toString() {
            return reference == IMPLIED ? "a PIN or ADM" : Pin.name(reference);
        }
    }

    /** All of the parts, or any of them. */
    record Group(boolean all, List<Condition> parts) implements Condition {
        @Override
        public boolean isMet(IntPredicate satisfied) {
            long met = parts.stream().filter(part -> part.isMet(satisfied)).count();
            return met > 0 && (!all || met == parts.size());
        }

        @Override
        public Tlv encode() {
            return Tlv.of(
                    all ? 0xA7 : 0xA0, parts.stream().map(Condition::encode).toArray(Tlv[]::new));
        }

        @Override
        public String toString() {
            return parts.stream().map(Condition::toString).collect(joining(all ? " and " : " or "));
        }
    }

    /** A condition that is not understood is never met. */
    static Condition parse(Tlv object) {
        return parse(object, 1);
    }

    private static Condition parse(Tlv object, int depth) {
        if (depth > Tlv.MAX_DEPTH) {
            throw new BadInputException("an access rule is nested more than " + Tlv.MAX_DEPTH + " deep");
        }
        return switch (object.tag()) {
            case 0x90 -> ALWAYS;
            case 0xA4 ->
                Tlv.find(object.children(), 0x83)
                        .map(Tlv::value)
                        .filter(key -> key.length() == 1)
                        .<Condition>map(key -> new Key(key.get(0)))
                        .orElse(NEVER);
            case 0xA0, 0xA7 ->
                new Group(
                        object.tag() == 0xA7,
                        object.children().stream()
                                .map(part -> parse(part, depth + 1))
                                .toList());
            default -> NEVER;
        };
    }
}

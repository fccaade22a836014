package org.gbalab.protocol.internal;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.gbalab.protocol.Octets;

/**
 * What a codec can say about one message, for people to read.
 *
 * @param summary one line, which never holds a secret
 * @param marks what kind of event it is, where a view cannot tell that from the fields
 * @param secrets the ranges of the raw message that hold keys or PINs
 */
public record Dissection(String summary, String clause, List<Field> fields, List<Span> secrets, Set<Mark> marks) {
    /** What a view has to know of an event. Code reads these, and never the summary or the clause, whose wording may change. */
    public enum Mark {
        /** Diameter's own traffic: capabilities, watchdog or disconnection. */
        HOUSEKEEPING,
        /** Diameter's check that a silent peer is still there. */
        WATCHDOG,
        /** The ME derives a NAF's key by itself, so that no message shows it. */
        NAF_KEY_DERIVED_IN_ME
    }

    /** Who may see a value. */
    public enum Secrecy {
        PUBLIC,
        /** Shown only when the user asks for keys. */
        KEY,
        /** A PIN, PUK or ADM: never shown. */
        PIN
    }

    /**
     * One decoded value, or the name of a group of them.
     *
     * @param depth how many groups it is in; the members of a group follow it, one level deeper
     */
    public record Field(String name, String value, Secrecy secrecy, int depth) {
        @Override
        public String toString() {
            return name + " = " + (secrecy == Secrecy.PUBLIC ? value : "[hidden]");
        }
    }

    /** The octets from {@code from} up to, but without, {@code to}. */
    public record Span(int from, int to, Secrecy secrecy) {}

    public Dissection {
        fields = List.copyOf(fields);
        secrets = List.copyOf(secrets);
        marks = Set.copyOf(marks);
    }

    /** Collects a dissection. It makes all text printable, since most comes from a peer. */
    public static final class Builder {
        private final List<Field> fields = new ArrayList<>();
        private final List<Span> secrets = new ArrayList<>();
        private final Set<Mark> marks = EnumSet.noneOf(Mark.class);
        private int depth;

        public Builder field(String name, Object value) {
            return add(name, value.toString(), Secrecy.PUBLIC);
        }

        public Builder key(String name, Octets value) {
            return add(name, value.toHex(), Secrecy.KEY);
        }

        /** The fields that {@code members} adds belong to the group. */
        public Builder group(String name, Runnable members) {
            field(name, "");
            depth++;
            try {
                members.run();
            } finally {
                depth--;
            }
            return this;
        }

        /** For a field that was decoded elsewhere. */
        public Builder add(Field field) {
            fields.add(new Field(
                    Text.printable(field.name()), Text.printable(field.value()), field.secrecy(), field.depth()));
            return this;
        }

        public Builder hide(int from, int to, Secrecy secrecy) {
            secrets.add(new Span(from, to, secrecy));
            return this;
        }

        public Builder mark(Mark mark) {
            marks.add(mark);
            return this;
        }

        public Dissection build(String summary, String clause) {
            return new Dissection(Text.printable(summary), clause, fields, secrets, marks);
        }

        private Builder add(String name, String value, Secrecy secrecy) {
            return add(new Field(name, value, secrecy, depth));
        }
    }
}

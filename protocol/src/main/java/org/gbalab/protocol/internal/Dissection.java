package org.gbalab.protocol.internal;

import java.util.ArrayList;
import java.util.List;
import org.gbalab.protocol.Octets;

/**
 * What a codec can say about one message, for people to read.
 *
 * @param summary one line, which never holds a secret
 * @param secrets the ranges of the raw message that hold keys or PINs
 */
public record Dissection(String summary, String clause, List<Field> fields, List<Span> secrets) {
    /** Who may see a value. */
    public enum Secrecy {
        PUBLIC,
        /** Shown only when the user asks for keys. */
        KEY,
        /** A PIN, PUK or ADM: never shown. */
        PIN
    }

    /** One decoded value. */
    public record Field(String name, String value, Secrecy secrecy) {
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
    }

    /** Collects a dissection. It makes all text printable, since most comes from a peer. */
    public static final class Builder {
        private final List<Field> fields = new ArrayList<>();
        private final List<Span> secrets = new ArrayList<>();

        public Builder field(String name, Object value) {
            return add(name, value.toString(), Secrecy.PUBLIC);
        }

        public Builder key(String name, Octets value) {
            return add(name, value.toHex(), Secrecy.KEY);
        }

        public Builder hide(int from, int to, Secrecy secrecy) {
            secrets.add(new Span(from, to, secrecy));
            return this;
        }

        public Dissection build(String summary, String clause) {
            return new Dissection(Text.printable(summary), clause, fields, secrets);
        }

        private Builder add(String name, String value, Secrecy secrecy) {
            fields.add(new Field(Text.printable(name), Text.printable(value), secrecy));
            return this;
        }
    }
}

package org.gbalab.trace.internal;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.Dissection;
import org.gbalab.protocol.internal.Dissection.Secrecy;

/** One thing that happened. A PIN is gone before the event exists; keys show only to a view that asks for them. */
public final class TraceEvent {
    /** What an event stands for. */
    public enum Kind {
        /** A message from a link's client to its server. */
        REQUEST,
        /** A message the other way. */
        RESPONSE,
        /** The start of a procedure. */
        HEADING,
        /** Something that a node did or found out by itself. */
        NOTE
    }

    /** Stands for a value that may not be shown. */
    public static final String HIDDEN = "(hidden)";

    private static final int BLANK = '*';

    private final Instant time;
    private final Kind kind;
    private final Link link;
    private final Octets raw;
    private final Dissection dissection;

    public TraceEvent(Instant time, Kind kind, Link link, Octets raw, Dissection dissection) {
        this.time = time;
        this.kind = kind;
        this.link = link;
        this.dissection = dissection;
        this.raw = blank(raw, dissection, Secrecy.PIN);
    }

    public Instant time() {
        return time;
    }

    public Kind kind() {
        return kind;
    }

    public boolean is(Kind wanted, ReferencePoint wantedPoint) {
        return kind == wanted && link.point() == wantedPoint;
    }

    public Set<Dissection.Mark> marks() {
        return dissection.marks();
    }

    public boolean isHousekeeping() {
        return marks().contains(Dissection.Mark.HOUSEKEEPING);
    }

    public boolean isDeviation() {
        return kind == Kind.NOTE && field(Deviation.FIELD).isPresent();
    }

    public Link link() {
        return link;
    }

    public Party from() {
        return kind == Kind.RESPONSE ? link.server() : link.client();
    }

    public Party to() {
        return kind == Kind.RESPONSE ? link.client() : link.server();
    }

    public ReferencePoint point() {
        return link.point();
    }

    public String summary() {
        return dissection.summary();
    }

    public String clause() {
        return dissection.clause();
    }

    /** The message, with an asterisk for each hidden octet. */
    public Octets bytes(boolean showKeys) {
        return showKeys ? raw : blank(raw, dissection, Secrecy.KEY);
    }

    public List<Dissection.Field> fields(boolean showKeys) {
        return dissection.fields().stream()
                .map(field -> field.secrecy() == Secrecy.PUBLIC || showKeys
                        ? field
                        : new Dissection.Field(field.name(), HIDDEN, field.secrecy(), field.depth()))
                .toList();
    }

    /** The first field of that name, key or not. */
    public Optional<String> field(String name) {
        return dissection.fields().stream()
                .filter(field -> field.name().equals(name))
                .map(Dissection.Field::value)
                .findFirst();
    }

    private static Octets blank(Octets message, Dissection dissection, Secrecy secrecy) {
        Octets blanked = message;
        for (Dissection.Span span : dissection.secrets()) {
            if (span.secrecy() == secrecy) {
                blanked = blanked.overwrite(span.from(), Octets.repeat(BLANK, span.to() - span.from()));
            }
        }
        return blanked;
    }

    @Override
    public String toString() {
        return from() + " > " + to() + " " + point() + ": " + summary();
    }
}

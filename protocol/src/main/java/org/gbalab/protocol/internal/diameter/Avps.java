package org.gbalab.protocol.internal.diameter;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.OctetReader;

/** The AVPs of a message or a group. Readers never depend on their order. Groups are decoded only when asked for. */
public record Avps(List<Avp> list) {
    public static final Avps NONE = new Avps(List.of());

    public Avps {
        list = List.copyOf(list);
    }

    public static Avps of(Avp... avps) {
        return new Avps(List.of(avps));
    }

    static Avps parse(Octets octets) {
        OctetReader reader = new OctetReader("an AVP", octets);
        List<Avp> list = new ArrayList<>();
        while (reader.remaining() > 0) {
            list.add(Avp.read(reader));
        }
        return new Avps(list);
    }

    /** Those that come before the first broken one. */
    static Avps parseIntact(Octets octets) {
        OctetReader reader = new OctetReader("an AVP", octets);
        List<Avp> list = new ArrayList<>();
        try {
            while (reader.remaining() > 0) {
                list.add(Avp.read(reader));
            }
            return new Avps(list);
        } catch (DiameterException e) {
            return new Avps(list);
        }
    }

    Octets encode() {
        int length = 0;
        for (Avp avp : list) {
            length += avp.encodedLength();
        }
        ByteBuffer out = ByteBuffer.allocate(length);
        list.forEach(avp -> avp.writeTo(out));
        return Octets.copyOf(out.array());
    }

    public Avps plus(Avp... more) {
        return plus(List.of(more));
    }

    public Avps plus(List<Avp> more) {
        List<Avp> all = new ArrayList<>(list);
        return all.addAll(more) ? new Avps(all) : this;
    }

    public <T> Avps plusIfPresent(AvpType<T> type, Optional<T> value) {
        return value.map(present -> plus(type.of(present))).orElse(this);
    }

    /** The AVPs of one type as they were received. */
    public List<Avp> raw(AvpType<?> type) {
        List<Avp> found = new ArrayList<>(1);
        for (Avp avp : list) {
            if (type.describes(avp)) {
                found.add(avp);
            }
        }
        return Collections.unmodifiableList(found);
    }

    public <T> List<T> all(AvpType<T> type) {
        return raw(type).stream()
                .map(avp -> type.read(avp, Function.identity()))
                .toList();
    }

    public <T> Optional<T> find(AvpType<T> type) {
        return find(type, Function.identity());
    }

    public <T, V> Optional<V> find(AvpType<T> type, Function<T, V> reader) {
        for (Avp avp : list) {
            if (type.describes(avp)) {
                return Optional.of(type.read(avp, reader));
            }
        }
        return Optional.empty();
    }

    public <T> T require(AvpType<T> type) {
        return require(type, Function.identity());
    }

    public <T, V> V require(AvpType<T> type, Function<T, V> reader) {
        return find(type, reader)
                .orElseThrow(() -> new DiameterException(
                        Result.MISSING_AVP, type.name() + " is missing", List.of(type.example())));
    }

    /** RFC 6733 7.1.5. */
    public void requireAtMostOne(AvpType<?>... types) {
        for (AvpType<?> type : types) {
            List<Avp> found = raw(type);
            if (found.size() > 1) {
                throw new DiameterException(Result.AVP_REPEATED, type.name() + " occurs twice", List.of(found.get(1)));
            }
        }
    }

    /** An unknown AVP with the M flag must fail the request (RFC 6733 4.1). */
    public void requireUnderstood() {
        for (Avp avp : list) {
            if (avp.mandatory() && Dictionary.find(avp).isEmpty()) {
                throw new DiameterException(Result.AVP_UNSUPPORTED, avp + " is mandatory but unknown", List.of(avp));
            }
        }
    }
}

package org.gbalab.protocol.internal.files;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.OctetReader;
import org.gbalab.protocol.internal.apdu.Tlv;

/** How an FCP states a file's access rule: in place, or by a record of EF_ARR (TS 102 221 9.2). */
public sealed interface SecurityAttributes {
    Tlv encode();

    /** Tag {@code 8C}. */
    record Compact(AccessRule rule) implements SecurityAttributes {
        @Override
        public Tlv encode() {
            return new Tlv(0x8C, rule.encodeCompact());
        }
    }

    /** Tag {@code AB}. */
    record Expanded(AccessRule rule) implements SecurityAttributes {
        @Override
        public Tlv encode() {
            return new Tlv(0xAB, rule.encodeExpanded());
        }
    }

    /** Tag {@code 8B} with one record. */
    record Referenced(int arrFid, int record) implements SecurityAttributes {
        @Override
        public Tlv encode() {
            return new Tlv(0x8B, Octets.of(arrFid >> 8, arrFid, record));
        }
    }

    /** Tag {@code 8B} with a record for each security environment. */
    record PerEnvironment(int arrFid, Map<Integer, Integer> records) implements SecurityAttributes {
        @Override
        public Tlv encode() {
            List<Octets> pairs = new TreeMap<>(records)
                    .entrySet().stream()
                            .map(pair -> Octets.of(pair.getKey(), pair.getValue()))
                            .toList();
            return new Tlv(0x8B, Octets.join(Octets.ofNumber(arrFid, 2), Octets.join(pairs)));
        }
    }

    /** Reads the rule that holds in a security environment, if there is one. */
    default Optional<AccessRule> resolve(int environment, Function<Referenced, Optional<AccessRule>> arr) {
        if (this instanceof Compact compact) {
            return Optional.of(compact.rule());
        }
        if (this instanceof Expanded expanded) {
            return Optional.of(expanded.rule());
        }
        if (this instanceof PerEnvironment each) {
            return Optional.ofNullable(each.records().get(environment))
                    .flatMap(record -> arr.apply(new Referenced(each.arrFid(), record)));
        }
        return arr.apply((Referenced) this);
    }

    static Optional<SecurityAttributes> find(List<Tlv> fcp) {
        return Tlv.find(fcp, 0x8B)
                .map(object -> parseReference(object.value()))
                .or(() -> Tlv.find(fcp, 0xAB).map(object -> new Expanded(AccessRule.parseExpanded(object.value()))))
                .or(() -> Tlv.find(fcp, 0x8C).map(object -> new Compact(AccessRule.parseCompact(object.value()))));
    }

    private static SecurityAttributes parseReference(Octets value) {
        OctetReader reader = new OctetReader("a reference to EF_ARR", value);
        int fid = reader.number(2);
        if (reader.remaining() == 1) {
            return new Referenced(fid, reader.octet());
        }
        Map<Integer, Integer> records = new HashMap<>();
        while (reader.remaining() > 0) {
            records.put(reader.octet(), reader.octet());
        }
        return new PerEnvironment(fid, Map.copyOf(records));
    }
}

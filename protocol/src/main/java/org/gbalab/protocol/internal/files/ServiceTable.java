package org.gbalab.protocol.internal.files;

import java.util.BitSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.gbalab.protocol.Octets;

/** The available services: service n is bit (n - 1) mod 8 of octet (n - 1) div 8 (TS 31.103 4.2.7). */
public record ServiceTable(Octets bits) {
    public static final ServiceTable NONE = of(Set.of());
    static final Coding<ServiceTable> CODING = Coding.total(ServiceTable::bits, ServiceTable::new);

    public static ServiceTable of(Set<Integer> services) {
        BitSet bits = new BitSet();
        services.forEach(service -> bits.set(service - 1));
        return new ServiceTable(services.isEmpty() ? Octets.of(0) : Octets.copyOf(bits.toByteArray()));
    }

    public boolean has(int service) {
        int bit = service - 1;
        return bit >= 0 && bit / 8 < bits.length() && (bits.get(bit / 8) & (1 << (bit % 8))) != 0;
    }

    @Override
    public String toString() {
        return "services "
                + IntStream.rangeClosed(1, 8 * bits.length())
                        .filter(this::has)
                        .boxed()
                        .toList();
    }
}

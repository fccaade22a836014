package org.gbalab.protocol.internal.files;

import java.util.BitSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.gbalab.protocol.Octets;

/** The available services: service n is bit (n - 1) mod 8 of octet (n - 1) div 8 (TS 31.103 4.2.7). */
public record ServiceTable(Set<Integer> services) {
    public static final ServiceTable NONE = new ServiceTable(Set.of());

    static final Coding<ServiceTable> CODING = Coding.total(ServiceTable::encode, ServiceTable::decode);

    public ServiceTable {
        services = Set.copyOf(services);
    }

    public boolean has(int service) {
        return services.contains(service);
    }

    private static ServiceTable decode(Octets octets) {
        return new ServiceTable(BitSet.valueOf(octets.toArray()).stream()
                .mapToObj(bit -> bit + 1)
                .collect(Collectors.toSet()));
    }

    private Octets encode() {
        BitSet bits = new BitSet();
        services.forEach(service -> bits.set(service - 1));
        return services.isEmpty() ? Octets.of(0) : Octets.copyOf(bits.toByteArray());
    }

    @Override
    public String toString() {
        return "services " + new TreeSet<>(services);
    }
}

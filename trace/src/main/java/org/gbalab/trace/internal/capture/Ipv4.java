package org.gbalab.trace.internal.capture;

import java.util.stream.IntStream;
import org.gbalab.protocol.Octets;
import org.gbalab.trace.internal.Party;

/** IPv4 packets between parties. Each party has an address in the documentation range of RFC 5737. */
final class Ipv4 {
    static final int TCP = 6;
    private static final int UDP = 17;
    private static final int HEADER_LENGTH = 20;

    private Ipv4() {}

    /** Fills in the checksum of the TCP or UDP header that {@code segment} starts with. */
    static Octets packet(Party from, Party to, int protocol, Octets segment) {
        Octets addresses = Octets.join(address(from), address(to));
        Octets pseudoHeader = Octets.join(addresses, Octets.of(0, protocol), Octets.ofNumber(segment.length(), 2));
        // Don't fragment, and a TTL of 64.
        Octets header = Octets.join(
                Octets.of(0x45, 0),
                Octets.ofNumber(HEADER_LENGTH + segment.length(), 2),
                Octets.of(0, 0, 0x40, 0, 64, protocol, 0, 0),
                addresses);
        return Octets.join(
                header.overwrite(10, checksum(header)),
                segment.overwrite(protocol == TCP ? 16 : 6, checksum(Octets.join(pseudoHeader, segment))));
    }

    static Octets datagram(Party from, int fromPort, Party to, int toPort, Octets payload) {
        return packet(
                from,
                to,
                UDP,
                Octets.join(
                        Octets.ofNumber(fromPort, 2),
                        Octets.ofNumber(toPort, 2),
                        Octets.ofNumber(8 + payload.length(), 2),
                        Octets.of(0, 0),
                        payload));
    }

    static Octets address(Party party) {
        return Octets.of(192, 0, 2, party.captureHost());
    }

    /** RFC 1071. */
    private static Octets checksum(Octets data) {
        long sum = IntStream.range(0, data.length())
                .mapToLong(i -> (long) data.get(i) << (i % 2 == 0 ? 8 : 0))
                .sum();
        while (sum > 0xFFFF) {
            sum = (sum & 0xFFFF) + (sum >> 16);
        }
        return Octets.ofNumber(~sum & 0xFFFF, 2);
    }
}

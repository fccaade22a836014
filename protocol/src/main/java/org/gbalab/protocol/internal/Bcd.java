package org.gbalab.protocol.internal;

import static org.gbalab.protocol.Octets.hex;

import java.util.stream.IntStream;
import org.gbalab.protocol.Octets;

/** Digits packed two to an octet, the earlier one in the low nibble, and padded with F. */
public final class Bcd {
    private Bcd() {}

    public static Octets pack(String nibbles, int length) {
        return swap(hex(nibbles + "f".repeat(2 * length - nibbles.length())));
    }

    public static String unpack(Octets packed) {
        return swap(packed).toHex().replaceFirst("f+$", "");
    }

    private static Octets swap(Octets octets) {
        return Octets.of(IntStream.range(0, octets.length())
                .map(i -> (octets.get(i) << 4) | (octets.get(i) >> 4))
                .toArray());
    }
}

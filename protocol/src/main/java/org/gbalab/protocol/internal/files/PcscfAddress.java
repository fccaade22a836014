package org.gbalab.protocol.internal.files;

import static java.util.stream.Collectors.joining;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.stream.IntStream;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.Text;

/** A record of EF_P-CSCF: a name, or an IPv4 or IPv6 address (TS 31.103 4.2.8). */
public record PcscfAddress(int type, Octets address) {
    private static final int FQDN = 0;
    private static final int IPV4 = 1;
    private static final int IPV6 = 2;

    static final Coding<PcscfAddress> CODING = Coding.tagged(
            pcscf -> Octets.join(Octets.of(pcscf.type), pcscf.address),
            value -> new PcscfAddress(value.get(0), value.slice(1)));

    public PcscfAddress {
        boolean legal = switch (type) {
            case FQDN -> !address.isEmpty();
            case IPV4 -> address.length() == 4;
            case IPV6 -> address.length() == 16;
            default -> false;
        };
        if (!legal) {
            throw new BadInputException(
                    "a P-CSCF address of type " + type + " cannot have " + address.length() + " bytes");
        }
    }

    public static PcscfAddress parse(String text) {
        if (text.matches("[0-9]+(\\.[0-9]+){3}")) {
            return new PcscfAddress(
                    IPV4,
                    Octets.of(Text.split(text, '.').stream()
                            .mapToInt(part -> Text.integer(part, 0, 255))
                            .toArray()));
        }
        if (!text.contains(":")) {
            return new PcscfAddress(FQDN, Octets.utf8(text));
        }
        try {
            // In brackets it can only be a literal, so nothing is looked up.
            byte[] address = InetAddress.getAllByName("[" + text + "]")[0].getAddress();
            return new PcscfAddress(address.length == 4 ? IPV4 : IPV6, Octets.copyOf(address));
        } catch (UnknownHostException e) {
            throw new BadInputException(Text.quote(text) + " is not an IPv6 address", e);
        }
    }

    @Override
    public String toString() {
        return switch (type) {
            case IPV4 ->
                IntStream.range(0, 4)
                        .mapToObj(i -> Integer.toString(address.get(i)))
                        .collect(joining("."));
            case IPV6 ->
                IntStream.range(0, 8)
                        .mapToObj(i ->
                                Long.toHexString(address.slice(2 * i, 2 * i + 2).toNumber()))
                        .collect(joining(":"));
            default -> address.toText();
        };
    }
}

package org.gbalab.trace.internal.capture;

import static org.gbalab.protocol.Octets.hex;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.gbalab.protocol.Octets;

/** The blocks of a pcapng file with one interface, which carries raw IP. */
final class Pcapng {
    private static final int SECTION_HEADER = 0x0A0D0D0A;
    private static final int INTERFACE_DESCRIPTION = 1;
    private static final int NAME_RESOLUTION = 4;
    private static final int ENHANCED_PACKET = 6;
    private static final int DECRYPTION_SECRETS = 10;
    private static final int RECORD_END = 0;
    private static final int RECORD_IPV4 = 1;
    private static final int LINKTYPE_RAW = 101;
    private static final int TLS_KEY_LOG = 0x544C534B;

    private Pcapng() {}

    /** Big-endian, version 1.0, of unknown length; no limit on a packet's length, and times in microseconds. */
    static Octets start() {
        return Octets.join(
                block(SECTION_HEADER, hex("1a2b3c4d 0001 0000 ffffffffffffffff")),
                block(INTERFACE_DESCRIPTION, Octets.join(Octets.ofNumber(LINKTYPE_RAW, 2), Octets.repeat(0, 6))));
    }

    static Octets packet(Instant time, Octets packet) {
        return block(
                ENHANCED_PACKET,
                Octets.join(
                        word(0),
                        Octets.ofNumber(ChronoUnit.MICROS.between(Instant.EPOCH, time), 8),
                        word(packet.length()),
                        word(packet.length()),
                        packet));
    }

    /** Names an IPv4 address. */
    static Octets hostName(Octets address, String name) {
        return block(
                NAME_RESOLUTION,
                Octets.join(
                        nameRecord(RECORD_IPV4, Octets.join(address, Octets.utf8(name), Octets.of(0))),
                        nameRecord(RECORD_END, Octets.EMPTY)));
    }

    private static Octets nameRecord(int type, Octets value) {
        return Octets.join(Octets.ofNumber(type, 2), Octets.ofNumber(value.length(), 2), pad(value));
    }

    static Octets secrets(String keyLog) {
        Octets text = Octets.utf8(keyLog);
        return block(DECRYPTION_SECRETS, Octets.join(word(TLS_KEY_LOG), word(text.length()), text));
    }

    private static Octets block(int type, Octets body) {
        Octets padded = pad(body);
        return Octets.join(word(type), word(padded.length() + 12), padded, word(padded.length() + 12));
    }

    private static Octets pad(Octets value) {
        return Octets.join(value, Octets.repeat(0, -value.length() & 3));
    }

    private static Octets word(int value) {
        return Octets.ofNumber(value, 4);
    }
}

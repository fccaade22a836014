package org.gbalab.protocol.internal.apdu;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.gba.ApplicationPair;
import org.gbalab.protocol.gba.CounterLimit;
import org.gbalab.protocol.gba.LocalKeyId;
import org.gbalab.protocol.gba.NafId;
import org.gbalab.protocol.gba.RandX;
import org.gbalab.protocol.gba.TerminalId;

/** The data of AUTHENTICATE in the Local Key Establishment context (TS 31.103 7.1.2.5, TS 31.102 7.1.2.6). */
public sealed interface LocalKeyCommand {
    /** P2. */
    int CONTEXT = 0x86;

    /** P1 values, which chain the blocks of INS {@code 89} (TS 102 221 11.1.16). */
    int FIRST_BLOCK = 0x80;

    int NEXT_BLOCK = 0x00;
    int SAME_BLOCK = 0x40;
    int FIRST_RESPONSE = 0xA0;
    int NEXT_RESPONSE = 0x20;
    int SAME_RESPONSE = 0x60;

    /** Derive a Ks_local and keep it (TS 33.110 B.1). */
    record Derive(LocalKeyId id, CounterLimit limit, Octets mac) implements LocalKeyCommand {}

    /** Is this Ks_local there or, with no identifier, any (TS 33.110 B.2)? */
    record Check(Optional<LocalKeyId> id) implements LocalKeyCommand {}

    /** A mode that TS 31.102 does not define. */
    record Unknown(int mode) implements LocalKeyCommand {}

    default Octets encode() {
        List<Tlv> objects = new ArrayList<>();
        if (this instanceof Derive derive) {
            objects.addAll(List.of(
                    Tlv.ofOctet(0x80, 1),
                    new Tlv(0x81, derive.limit().octets()),
                    new Tlv(0x82, derive.mac()),
                    encodeId(derive.id())));
        } else if (this instanceof Check check) {
            objects.add(Tlv.ofOctet(0x80, 2));
            check.id().ifPresent(id -> objects.add(encodeId(id)));
        } else if (this instanceof Unknown unknown) {
            objects.add(Tlv.ofOctet(0x80, unknown.mode()));
        }
        return new Tlv(0x73, Tlv.encodeAll(objects)).encode();
    }

    static LocalKeyCommand parse(Octets data) {
        List<Tlv> objects = Tlv.require(Tlv.parseAll(data), 0x73).children();
        Octets mode = Tlv.require(objects, 0x80).value();
        if (mode.length() != 1) {
            throw new BadInputException("the mode of Local Key Establishment is one byte");
        }
        return switch (mode.get(0)) {
            case 1 ->
                new Derive(
                        parseId(Tlv.require(objects, 0xA0)),
                        new CounterLimit(Tlv.require(objects, 0x81).value()),
                        Tlv.require(objects, 0x82).value());
            case 2 -> new Check(Tlv.find(objects, 0xA0).map(LocalKeyCommand::parseId));
            default -> new Unknown(mode.get(0));
        };
    }

    static Tlv encodeId(LocalKeyId id) {
        return Tlv.of(
                0xA0,
                new Tlv(0x83, id.nafId().octets()),
                new Tlv(0x84, id.terminalId().octets()),
                new Tlv(0x85, id.applications().terminal()),
                new Tlv(0x86, id.applications().uicc()),
                new Tlv(0x87, id.randX().octets()));
    }

    static LocalKeyId parseId(Tlv identifier) {
        List<Tlv> parts = identifier.children();
        return new LocalKeyId(
                new NafId(Tlv.require(parts, 0x83).value()),
                new TerminalId(Tlv.require(parts, 0x84).value()),
                new ApplicationPair(
                        Tlv.require(parts, 0x85).value(),
                        Tlv.require(parts, 0x86).value()),
                new RandX(Tlv.require(parts, 0x87).value()));
    }
}

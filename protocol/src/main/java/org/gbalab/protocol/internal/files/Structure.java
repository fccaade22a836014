package org.gbalab.protocol.internal.files;

import java.util.Arrays;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;

/** How a file is organised, with its descriptor byte (TS 102 221 11.1.1.4.3). */
public enum Structure {
    DIRECTORY(0x38),
    TRANSPARENT(0x01),
    LINEAR_FIXED(0x02),
    CYCLIC(0x06),
    BER_TLV(0x39);

    private static final int SHAREABLE = 0x40;

    private final int descriptor;

    Structure(int descriptor) {
        this.descriptor = descriptor;
    }

    static Structure ofDescriptor(int octet) {
        // An internal EF differs from a working one in b4 alone.
        int kind = (octet & 0x38) == 0x08 ? octet & 0x07 : octet & ~SHAREABLE;
        return Arrays.stream(values())
                .filter(structure -> structure.descriptor == kind)
                .findFirst()
                .orElseThrow(() -> new BadInputException("the file descriptor " + Octets.of(octet) + " is unknown"));
    }

    int shareableDescriptor() {
        return descriptor | SHAREABLE;
    }

    public boolean hasRecords() {
        return this == LINEAR_FIXED || this == CYCLIC;
    }
}

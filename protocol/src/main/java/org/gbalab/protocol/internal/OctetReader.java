package org.gbalab.protocol.internal;

import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;

/** Reads an octet string from front to back, and refuses to run past its end. */
public final class OctetReader {
    private final String subject;
    private final Octets octets;
    private int position;

    /** Error messages call the octets {@code subject}. */
    public OctetReader(String subject, Octets octets) {
        this.subject = subject;
        this.octets = octets;
    }

    public int position() {
        return position;
    }

    public int remaining() {
        return octets.length() - position;
    }

    public int peek() {
        require(1);
        return octets.get(position);
    }

    public int octet() {
        require(1);
        return octets.get(position++);
    }

    /** A big-endian number of up to four octets. */
    public int number(int length) {
        require(length);
        int value = 0;
        for (int i = 0; i < length; i++) {
            value = (value << 8) | octets.get(position++);
        }
        return value;
    }

    public Octets take(int length) {
        require(length);
        position += length;
        return octets.slice(position - length, position);
    }

    /** A value behind one length octet. */
    public Octets lengthValue() {
        return take(octet());
    }

    public void requireEnd() {
        if (remaining() > 0) {
            throw new BadInputException(subject + " has " + remaining() + " bytes too many");
        }
    }

    private void require(int length) {
        if (length < 0 || length > remaining()) {
            throw new BadInputException(subject + " is cut short at byte " + position);
        }
    }
}

package org.gbalab.protocol.internal.apdu;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import org.gbalab.protocol.Octets;

/** SW1 and SW2 (TS 102 221 10.2.1, TS 31.102 7.3.1). */
public record StatusWord(int value) {
    public static final int SW1_RESPONSE_WAITING = 0x61;
    public static final int SW1_WRONG_LE = 0x6C;

    private static final Map<Integer, String> MEANINGS = new HashMap<>();

    public static final StatusWord OK = define(0x9000, "done");
    public static final StatusWord FILE_DEACTIVATED = define(0x6283, "the selected file is deactivated");
    public static final StatusWord NO_MATCH = define(0x6282, "end of file, or no match");
    public static final StatusWord MORE_TO_FETCH = define(0x62F1, "more data to fetch");
    public static final StatusWord RESPONSE_READY = define(0x62F3, "response ready");
    public static final StatusWord MORE_EXPECTED = define(0x63F1, "more data expected");
    public static final StatusWord MEMORY_FAULT = define(0x6581, "memory fault");
    public static final StatusWord WRONG_LENGTH = define(0x6700, "wrong length");
    public static final StatusWord NO_SUCH_CHANNEL = define(0x6881, "logical channel not supported");
    public static final StatusWord NO_SECURE_MESSAGING = define(0x6882, "secure messaging not supported");
    public static final StatusWord WRONG_STRUCTURE = define(0x6981, "the command does not fit the file's structure");
    public static final StatusWord ACCESS_DENIED = define(0x6982, "access condition not met");
    public static final StatusWord BLOCKED = define(0x6983, "PIN or PUK blocked");
    public static final StatusWord INVALIDATED = define(0x6984, "referenced data invalidated");
    public static final StatusWord CONDITIONS_NOT_MET = define(0x6985, "conditions of use not met");
    public static final StatusWord NO_CURRENT_EF = define(0x6986, "no file selected");
    public static final StatusWord BAD_DATA = define(0x6A80, "bad data field");
    public static final StatusWord NOT_SUPPORTED = define(0x6A81, "function not supported");
    public static final StatusWord FILE_NOT_FOUND = define(0x6A82, "file not found");
    public static final StatusWord RECORD_NOT_FOUND = define(0x6A83, "record not found");
    public static final StatusWord NO_MEMORY = define(0x6A84, "not enough memory");
    public static final StatusWord BAD_P1_P2 = define(0x6A86, "bad P1 or P2");
    public static final StatusWord LC_DOES_NOT_FIT = define(0x6A87, "Lc does not fit P1 and P2");
    public static final StatusWord DATA_NOT_FOUND = define(0x6A88, "referenced data not found");
    public static final StatusWord BAD_OFFSET = define(0x6B00, "offset outside the file");
    public static final StatusWord UNKNOWN_INS = define(0x6D00, "unknown instruction");
    public static final StatusWord UNKNOWN_CLA = define(0x6E00, "unknown class");
    public static final StatusWord FAULT = define(0x6F00, "fault without detail");
    public static final StatusWord WRONG_MAC = define(0x9862, "authentication error, wrong MAC");
    public static final StatusWord NO_SUCH_CONTEXT = define(0x9864, "security context not supported");

    public static StatusWord of(int sw1, int sw2) {
        return new StatusWord((sw1 << 8) | (sw2 & 0xFF));
    }

    public static StatusWord triesLeft(int tries) {
        return of(0x63, 0xC0 | tries);
    }

    private static StatusWord define(int value, String meaning) {
        MEANINGS.put(value, meaning);
        return new StatusWord(value);
    }

    public int sw1() {
        return value >> 8;
    }

    public int sw2() {
        return value & 0xFF;
    }

    /** {@code 91xx} is a success too: it only adds that a toolkit command waits. */
    public boolean isSuccess() {
        return equals(OK) || sw1() == 0x91;
    }

    public boolean isWarning() {
        return sw1() == 0x62 || sw1() == 0x63;
    }

    /** {@code 62F1}, or {@code 62F2}, which adds that a toolkit command waits. */
    public boolean hasMoreToFetch() {
        return equals(MORE_TO_FETCH) || value == 0x62F2;
    }

    /** {@code 63F1}, or {@code 63F2}, likewise. */
    public boolean expectsMore() {
        return equals(MORE_EXPECTED) || value == 0x63F2;
    }

    /** The x of {@code 63Cx}. */
    public OptionalInt tries() {
        return (value & 0xFFF0) == 0x63C0 ? OptionalInt.of(value & 0x0F) : OptionalInt.empty();
    }

    public String toHex() {
        return Octets.ofNumber(value, 2).toHex();
    }

    @Override
    public String toString() {
        return toHex().toUpperCase(Locale.ROOT) + " (" + meaning() + ")";
    }

    private String meaning() {
        return switch (sw1()) {
            case SW1_RESPONSE_WAITING -> (sw2() == 0 ? 256 : sw2()) + " bytes wait";
            case SW1_WRONG_LE -> "ask for " + sw2() + " bytes";
            case 0x91 -> "done; a toolkit command waits";
            default ->
                tries().isPresent()
                        ? "tries left: " + tries().getAsInt()
                        : MEANINGS.getOrDefault(value, "unknown status");
        };
    }
}

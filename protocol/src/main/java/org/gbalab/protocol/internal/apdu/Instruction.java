package org.gbalab.protocol.internal.apdu;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.gbalab.protocol.Octets;

/** The commands of TS 102 221 10.1.2. */
public enum Instruction {
    SELECT(0x00, 0xA4, "11.1.1"),
    STATUS(0x80, 0xF2, "11.1.2"),
    READ_BINARY(0x00, 0xB0, "11.1.3"),
    UPDATE_BINARY(0x00, 0xD6, "11.1.4"),
    READ_RECORD(0x00, 0xB2, "11.1.5"),
    UPDATE_RECORD(0x00, 0xDC, "11.1.6"),
    SEARCH_RECORD(0x00, 0xA2, "11.1.7"),
    VERIFY_PIN(0x00, 0x20, "11.1.9"),
    CHANGE_PIN(0x00, 0x24, "11.1.10"),
    DISABLE_PIN(0x00, 0x26, "11.1.11"),
    ENABLE_PIN(0x00, 0x28, "11.1.12"),
    UNBLOCK_PIN(0x00, 0x2C, "11.1.13"),
    DEACTIVATE_FILE(0x00, 0x04, "11.1.14"),
    ACTIVATE_FILE(0x00, 0x44, "11.1.15"),
    AUTHENTICATE(0x00, 0x88, "11.1.16"),
    AUTHENTICATE_ODD(0x00, 0x89, "11.1.16"),
    MANAGE_CHANNEL(0x00, 0x70, "11.1.17"),
    GET_CHALLENGE(0x00, 0x84, "11.1.18"),
    TERMINAL_CAPABILITY(0x80, 0xAA, "11.1.19"),
    TERMINAL_PROFILE(0x80, 0x10, "11.2.1"),
    RETRIEVE_DATA(0x80, 0xCB, "11.3.1"),
    SET_DATA(0x80, 0xDB, "11.3.2"),
    GET_RESPONSE(0x00, 0xC0, "12.1.1");

    private static final Map<Integer, Instruction> BY_CODE =
            Arrays.stream(values()).collect(Collectors.toUnmodifiableMap(Instruction::code, Function.identity()));

    private final int cla;
    private final int code;
    private final String clause;

    Instruction(int cla, int code, String clause) {
        this.cla = cla;
        this.code = code;
        this.clause = clause;
    }

    public static Optional<Instruction> of(int code) {
        return Optional.ofNullable(BY_CODE.get(code));
    }

    /** The class byte on the basic channel. */
    public int cla() {
        return cla;
    }

    public int code() {
        return code;
    }

    public String clause() {
        return "TS 102 221 " + clause;
    }

    public boolean carriesPin() {
        return switch (this) {
            case VERIFY_PIN, CHANGE_PIN, DISABLE_PIN, ENABLE_PIN, UNBLOCK_PIN -> true;
            default -> false;
        };
    }

    public CommandApdu with(int p1, int p2, Octets data) {
        return new CommandApdu(cla, code, p1, p2, data, 0);
    }

    /** A command that asks for {@code le} octets; 0 takes what the card has. */
    public CommandApdu asking(int p1, int p2, int le) {
        return new CommandApdu(cla, code, p1, p2, Octets.EMPTY, le);
    }

    @Override
    public String toString() {
        return this == AUTHENTICATE_ODD ? "AUTHENTICATE" : name().replace('_', ' ');
    }
}

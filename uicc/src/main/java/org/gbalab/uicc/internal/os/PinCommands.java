package org.gbalab.uicc.internal.os;

import static java.util.Objects.requireNonNull;

import org.gbalab.protocol.internal.apdu.CommandApdu;
import org.gbalab.protocol.internal.apdu.Instruction;
import org.gbalab.protocol.internal.apdu.Pin;
import org.gbalab.protocol.internal.apdu.StatusWord;
import org.gbalab.uicc.internal.memory.PinState;

/** VERIFY, CHANGE, DISABLE, ENABLE and UNBLOCK PIN (TS 102 221 11.1.9 to 11.1.13). */
record PinCommands(CardState card, AccessControl access) {
    private static final int USE_UNIVERSAL = 0x91;

    Reply verify(Channel channel, CommandApdu command) {
        PinState pin = find(channel, command, command.data().isEmpty() ? 0 : 1);
        if (command.data().isEmpty()) {
            return Reply.of(StatusWord.triesLeft(pin.tries()));
        }
        return present(command, pin, pin.enabled(), StatusWord.INVALIDATED, pin);
    }

    Reply change(Channel channel, CommandApdu command) {
        PinState pin = find(channel, command, 2);
        return present(command, pin, pin.enabled(), StatusWord.INVALIDATED, pin.withValue(newValue(command)));
    }

    Reply disable(Channel channel, CommandApdu command) {
        PinState pin = find(channel, command, 1);
        boolean replace = command.p1() == USE_UNIVERSAL;
        PinState universal = card.memory.pins().get(Pin.UNIVERSAL);
        boolean possible = replace
                ? Pin.isApplicationPin(command.p2()) && universal != null && universal.enabled()
                : !Pin.isAdm(command.p2());
        return present(
                command, pin, pin.enabled() && possible, StatusWord.CONDITIONS_NOT_MET, pin.switchedOff(replace));
    }

    Reply enable(Channel channel, CommandApdu command) {
        PinState pin = find(channel, command, 1);
        return present(command, pin, !pin.enabled(), StatusWord.CONDITIONS_NOT_MET, pin.switchedOn());
    }

    Reply unblock(Channel channel, CommandApdu command) {
        PinState pin = find(channel, command, command.data().isEmpty() ? 0 : 2);
        Pin puk = pin.puk().orElseThrow(Refusal.of(StatusWord.DATA_NOT_FOUND));
        if (command.data().isEmpty()) {
            return Reply.of(StatusWord.triesLeft(pin.pukTries()));
        }
        Refusal.unless(pin.pukTries() > 0, StatusWord.BLOCKED);
        PinState unblocked = PinState.fresh(newValue(command), pin.puk());
        if (presented(command).equals(puk)) {
            return accept(command, unblocked);
        }
        card.memory = card.memory.with(command.p2(), pin.withPukTries(pin.pukTries() - 1));
        return Reply.of(StatusWord.triesLeft(pin.pukTries() - 1));
    }

    /** The key that P2 names. The data must be that many values of eight octets. */
    private PinState find(Channel channel, CommandApdu command, int values) {
        Refusal.unless(
                command.p1() == 0 || (command.p1() == USE_UNIVERSAL && command.is(Instruction.DISABLE_PIN)),
                StatusWord.BAD_P1_P2);
        Refusal.unless(
                access.pinStatus(channel.directory).keys().stream().anyMatch(key -> key.reference() == command.p2()),
                StatusWord.DATA_NOT_FOUND);
        Refusal.unless(command.data().length() == values * Pin.LENGTH, StatusWord.WRONG_LENGTH);
        return requireNonNull(card.memory.pins().get(command.p2()));
    }

    /** Compares the presented value if that is {@code allowed}. A right one stores {@code changed}; a wrong one costs a try. */
    private Reply present(CommandApdu command, PinState pin, boolean allowed, StatusWord otherwise, PinState changed) {
        Refusal.unless(pin.tries() > 0, StatusWord.BLOCKED);
        Refusal.unless(allowed, otherwise);
        if (presented(command).equals(pin.value())) {
            return accept(command, changed.withTries(PinState.TRIES));
        }
        card.verified.remove(command.p2());
        card.memory = card.memory.with(command.p2(), pin.withTries(pin.tries() - 1));
        return Reply.of(StatusWord.triesLeft(pin.tries() - 1));
    }

    private Reply accept(CommandApdu command, PinState pin) {
        card.verified.add(command.p2());
        card.memory = card.memory.with(command.p2(), pin);
        return Reply.OK;
    }

    private static Pin presented(CommandApdu command) {
        return new Pin(command.data().slice(0, Pin.LENGTH));
    }

    private static Pin newValue(CommandApdu command) {
        Pin value = new Pin(command.data().slice(Pin.LENGTH));
        Refusal.unless(value.isWellFormed() || Pin.isAdm(command.p2()), StatusWord.BAD_DATA);
        return value;
    }
}

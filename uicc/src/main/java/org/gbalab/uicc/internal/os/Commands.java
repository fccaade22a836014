package org.gbalab.uicc.internal.os;

import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.apdu.CommandApdu;
import org.gbalab.protocol.internal.apdu.Instruction;
import org.gbalab.protocol.internal.apdu.StatusWord;

/** Checks a command's class and channel, and hands it to the code for its instruction (TS 102 221 10.1). */
final class Commands {
    private static final Set<Instruction> TAKE_NO_DATA = EnumSet.of(
            Instruction.STATUS,
            Instruction.READ_BINARY,
            Instruction.READ_RECORD,
            Instruction.MANAGE_CHANNEL,
            Instruction.GET_CHALLENGE,
            Instruction.GET_RESPONSE);
    private static final Set<Instruction> TAKE_NO_PARAMETERS = EnumSet.of(
            Instruction.GET_CHALLENGE,
            Instruction.TERMINAL_CAPABILITY,
            Instruction.TERMINAL_PROFILE,
            Instruction.GET_RESPONSE);

    private final CardState card;
    private final IntFunction<Octets> random;
    private final Selection selection;
    private final Channels channels;
    private final BinaryCommands binary;
    private final RecordCommands records;
    private final DataObjectCommands objects;
    private final PinCommands pins;
    private final Authentication authentication;
    private final LocalKeyEstablishment localKeys;

    Commands(CardState card, IntFunction<Octets> random) {
        this.card = card;
        this.random = random;
        AccessControl access = new AccessControl(card);
        FileAccess files = new FileAccess(card, access);
        selection = new Selection(card, access, new Fcps(card, access));
        channels = new Channels(card);
        binary = new BinaryCommands(card, files);
        records = new RecordCommands(card, files);
        objects = new DataObjectCommands(card, files);
        pins = new PinCommands(card, access);
        authentication = new Authentication(card, access, new AkaCheck(card));
        localKeys = new LocalKeyEstablishment(card, access);
    }

    /** {@code pending} is what GET RESPONSE may fetch on the command's channel. */
    Reply run(CommandApdu command, Optional<Reply> pending) {
        try {
            Instruction instruction = instruction(command);
            Channel channel = Optional.ofNullable(card.channels.get(command.channel()))
                    .orElseThrow(Refusal.of(StatusWord.NO_SUCH_CHANNEL));
            return switch (instruction) {
                case SELECT -> selection.select(channel, command);
                case STATUS -> selection.status(channel, command);
                case ACTIVATE_FILE -> selection.setActivated(channel, command, true);
                case DEACTIVATE_FILE -> selection.setActivated(channel, command, false);
                case READ_BINARY -> binary.read(channel, command);
                case UPDATE_BINARY -> binary.update(channel, command);
                case READ_RECORD -> records.read(channel, command);
                case UPDATE_RECORD -> records.update(channel, command);
                case SEARCH_RECORD -> records.search(channel, command);
                case RETRIEVE_DATA -> objects.retrieve(channel, command);
                case SET_DATA -> objects.set(channel, command);
                case VERIFY_PIN -> pins.verify(channel, command);
                case CHANGE_PIN -> pins.change(channel, command);
                case DISABLE_PIN -> pins.disable(channel, command);
                case ENABLE_PIN -> pins.enable(channel, command);
                case UNBLOCK_PIN -> pins.unblock(channel, command);
                case AUTHENTICATE -> authentication.authenticate(channel, command);
                case AUTHENTICATE_ODD -> localKeys.authenticate(channel, command);
                case MANAGE_CHANNEL -> channels.manage(channel, command);
                case TERMINAL_CAPABILITY -> channels.terminalCapability(command);
                case GET_CHALLENGE -> Reply.of(random.apply(command.expectedLength()));
                case GET_RESPONSE -> pending.orElse(Reply.of(StatusWord.FAULT));
                // The card has no toolkit, so it has no use for the terminal's profile.
                case TERMINAL_PROFILE -> Reply.OK;
            };
        } catch (Refusal refusal) {
            return Reply.of(refusal.status());
        } catch (BadInputException e) {
            return Reply.of(StatusWord.BAD_DATA);
        }
    }

    private static Instruction instruction(CommandApdu command) {
        int cla = command.cla();
        boolean extended = (cla & 0x50) == 0x40;
        Refusal.unless(extended || (cla & 0x70) == 0, StatusWord.UNKNOWN_CLA);
        Refusal.unless((cla & (extended ? 0x20 : 0x0C)) == 0, StatusWord.NO_SECURE_MESSAGING);
        Instruction instruction = command.instruction().orElseThrow(Refusal.of(StatusWord.UNKNOWN_INS));
        // Terminals give GET RESPONSE the class of the command before it.
        Refusal.unless(
                (cla & 0x80) == instruction.cla() || instruction == Instruction.GET_RESPONSE, StatusWord.UNKNOWN_CLA);
        Refusal.unless(command.data().isEmpty() || !TAKE_NO_DATA.contains(instruction), StatusWord.WRONG_LENGTH);
        Refusal.unless(
                (command.p1() == 0 && command.p2() == 0) || !TAKE_NO_PARAMETERS.contains(instruction),
                StatusWord.BAD_P1_P2);
        // P3 then announced data that never came.
        boolean cutShort = command.le() != 0 && !command.returnsData() && !TAKE_NO_DATA.contains(instruction);
        Refusal.unless(!cutShort, StatusWord.WRONG_LENGTH);
        return instruction;
    }
}

package org.gbalab.ue.internal.reader;

import static org.gbalab.protocol.Octets.hex;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.smartcardio.Card;
import javax.smartcardio.CardChannel;
import javax.smartcardio.CardException;
import javax.smartcardio.CardTerminal;
import org.gbalab.actors.internal.Futures;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.apdu.CardLink;
import org.gbalab.protocol.internal.apdu.CardUnreachableException;
import org.gbalab.protocol.internal.apdu.CommandApdu;
import org.gbalab.protocol.internal.apdu.Instruction;
import org.gbalab.protocol.internal.apdu.ResponseApdu;
import org.gbalab.protocol.internal.apdu.StatusWord;
import org.slf4j.LoggerFactory;

/**
 * A card in a PC/SC reader. The JDK keeps logical channels to itself: it refuses MANAGE CHANNEL and rewrites the class
 * byte. So those commands are mapped onto its channel objects.
 */
final class ReaderCard implements CardLink {
    private static final int MAX_RESPONSE = 65_538;

    /** The JDK ties exclusive access to the thread that took it, and an actor changes threads between messages. */
    private static final Executor PCSC = Executors.newSingleThreadExecutor(new DefaultThreadFactory("pcsc", true));

    private final CardTerminal reader;
    private final Map<Integer, CardChannel> channels = new HashMap<>();
    private Optional<Card> card = Optional.empty();

    ReaderCard(CardTerminal reader) {
        this.reader = reader;
    }

    @Override
    public Octets reset() {
        return Futures.await(CompletableFuture.supplyAsync(this::reconnect, PCSC));
    }

    @Override
    public Octets transmit(Octets apdu) {
        return Futures.await(CompletableFuture.supplyAsync(() -> send(apdu), PCSC));
    }

    @Override
    public void close() {
        Futures.await(CompletableFuture.runAsync(this::disconnect, PCSC));
    }

    /** PC/SC resets a card only as it lets go, and another program may have left this one in any state. */
    private Octets reconnect() {
        try {
            (card.isPresent() ? card.get() : connect()).disconnect(true);
            Card connected = connect();
            card = Optional.of(connected);
            // No other program may move the selection between a SELECT and its UPDATE.
            connected.beginExclusive();
            channels.clear();
            channels.put(0, connected.getBasicChannel());
            return Octets.copyOf(connected.getATR().getBytes());
        } catch (CardException | IllegalStateException e) {
            throw unreachable(e);
        }
    }

    /** T=0, which every UICC has (TS 102 221 7), unless reader or card will not have it. */
    private Card connect() throws CardException {
        try {
            return reader.connect("T=0");
        } catch (CardException e) {
            return reader.connect("*");
        }
    }

    /** T=1 has no P3: a command that expects data ends in Le, and one with neither data nor Le has four bytes (7.3.2). */
    static Octets forT1(Octets apdu) {
        CommandApdu header = CommandApdu.parse(apdu.slice(0, 4));
        if (apdu.length() == CommandApdu.HEADER_LENGTH) {
            return apdu.get(4) == 0 && !header.returnsData() ? apdu.slice(0, 4) : apdu;
        }
        boolean lacksLe = apdu.length() > 4 && apdu.length() == CommandApdu.HEADER_LENGTH + apdu.get(4);
        return lacksLe && header.returnsData() ? Octets.join(apdu, Octets.of(0)) : apdu;
    }

    private Octets send(Octets apdu) {
        if (apdu.length() < 4) {
            throw new BadInputException("a command APDU has at least 4 bytes");
        }
        CommandApdu header = CommandApdu.parse(apdu.slice(0, 4));
        boolean isoClass = header.cla() < 0x80 && (header.cla() & 0xE0) != 0x20;
        try {
            if (isoClass && header.is(Instruction.MANAGE_CHANNEL)) {
                return manageChannel(header);
            }
            CardChannel channel = channels.get(isoClass ? header.channel() : 0);
            if (channel == null) {
                return ResponseApdu.of(StatusWord.NO_SUCH_CHANNEL).encode();
            }
            Octets sent = channel.getCard().getProtocol().equals("T=1") ? forT1(apdu) : apdu;
            ByteBuffer response = ByteBuffer.allocate(MAX_RESPONSE);
            int length = channel.transmit(ByteBuffer.wrap(sent.toArray()), response);
            if (length < 2) {
                throw new CardException("it gives no status word");
            }
            return Octets.copyOf(response.array(), 0, length);
        } catch (IllegalArgumentException e) {
            throw new BadInputException("Java's PC/SC layer does not send this command: " + e.getMessage(), e);
        } catch (CardException | IllegalStateException e) {
            throw unreachable(e);
        }
    }

    private Octets manageChannel(CommandApdu command) throws CardException {
        boolean opens = command.p1() == 0 && command.p2() == 0 && command.channel() == 0;
        if (!opens && (command.p1() != 0x80 || command.p2() == 0)) {
            throw new BadInputException(
                    "through a reader, MANAGE CHANNEL can only open from channel 0 (0070000001) or close (007080xx)");
        }
        try {
            if (!opens) {
                CardChannel closing = channels.remove(command.p2());
                if (closing == null) {
                    return ResponseApdu.of(StatusWord.NO_SUCH_CHANNEL).encode();
                }
                closing.close();
                return ResponseApdu.of(StatusWord.OK).encode();
            }
            CardChannel opened = card.orElseThrow().openLogicalChannel();
            channels.put(opened.getChannelNumber(), opened);
            return new ResponseApdu(Octets.of(opened.getChannelNumber()), StatusWord.OK).encode();
        } catch (CardException e) {
            // The JDK gives a refusal's status word only in its message.
            Matcher status =
                    Pattern.compile("(\\p{XDigit}{2}:\\p{XDigit}{2})$").matcher(String.valueOf(e.getMessage()));
            if (e.getCause() == null && status.find()) {
                return hex(status.group(1));
            }
            throw e;
        }
    }

    private CardUnreachableException unreachable(Exception cause) {
        return new CardUnreachableException(
                "the card in the reader " + Text.quote(reader.getName()) + " is gone, mute or in use: "
                        + Readers.rootCause(cause),
                cause);
    }

    /** With a reset, so that the next program does not find the PIN verified. */
    private void disconnect() {
        try {
            if (card.isPresent()) {
                card.get().disconnect(true);
            }
        } catch (CardException e) {
            LoggerFactory.getLogger(ReaderCard.class).debug("The card had already left", e);
        }
        card = Optional.empty();
    }
}

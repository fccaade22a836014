package org.gbalab.ue.internal.reader;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.UnreachableException;
import org.gbalab.net.internal.VpcdSocket;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.apdu.CardLink;
import org.gbalab.protocol.internal.apdu.CardUnreachableException;
import org.gbalab.protocol.internal.apdu.Vpcd;

/** A card that {@code card serve --listen} offers: the terminal and the card's host are apart (TS 33.110 figure 4.2). */
public final class RemoteCard implements CardLink {
    private static final Duration TIMEOUT = Duration.ofSeconds(5);

    private final HostPort address;
    private final VpcdSocket socket;

    public RemoteCard(HostPort address) {
        this.address = address;
        try {
            socket = VpcdSocket.connect(address, TIMEOUT);
        } catch (IOException | UnreachableException e) {
            throw new CardUnreachableException(
                    "no card is served at " + address + " (" + e.getMessage()
                            + "); start one with \"card serve --listen\"",
                    e);
        }
    }

    @Override
    public Octets reset() {
        return exchange(List.of(Vpcd.POWER_ON, Vpcd.GET_ATR));
    }

    @Override
    public Octets transmit(Octets command) {
        if (command.length() < 2) {
            throw new BadInputException("a command APDU has at least 4 bytes");
        }
        return exchange(List.of(command));
    }

    private Octets exchange(List<Octets> messages) {
        try {
            for (Octets message : messages) {
                socket.send(message);
            }
            return socket.receive();
        } catch (IOException e) {
            throw new CardUnreachableException(
                    "the card at " + address + " is gone, or is busy with another terminal (" + e.getMessage() + ")",
                    e);
        }
    }

    @Override
    public void close() {
        try {
            socket.close();
        } catch (IOException e) {
            throw new CardUnreachableException("the connection to the card at " + address + " cannot be closed", e);
        }
    }
}

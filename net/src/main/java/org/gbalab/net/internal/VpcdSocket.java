package org.gbalab.net.internal;

import java.io.EOFException;
import java.io.IOException;
import java.net.Proxy;
import java.net.Socket;
import java.time.Duration;
import jdk.net.ExtendedSocketOptions;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.apdu.Vpcd;

/** A blocking connection that carries {@link Vpcd} frames, from either end. */
public final class VpcdSocket implements AutoCloseable {
    private static final int CONNECT_MILLIS = 5_000;

    private final Socket socket;

    public VpcdSocket(Socket socket) throws IOException {
        this.socket = socket;
        socket.setTcpNoDelay(true);
        socket.setKeepAlive(true);
    }

    /** A {@code timeout} of zero lets each read wait for ever. */
    public static VpcdSocket connect(HostPort address, Duration timeout) throws IOException {
        Socket socket = new Socket(Proxy.NO_PROXY);
        try {
            socket.connect(address.resolve(), CONNECT_MILLIS);
            socket.setSoTimeout((int) timeout.toMillis());
            return new VpcdSocket(socket);
        } catch (IOException | RuntimeException e) {
            socket.close();
            throw e;
        }
    }

    public void send(Octets payload) throws IOException {
        socket.getOutputStream().write(Vpcd.frame(payload).toArray());
    }

    /** Throws an {@link EOFException} when the other end has left. */
    public Octets receive() throws IOException {
        return read((int) read(Vpcd.HEADER_LENGTH).toNumber());
    }

    /** vpcd writes length and payload apart, so each APDU would otherwise wait 40 ms for a delayed ACK. */
    private Octets read(int length) throws IOException {
        if (socket.supportedOptions().contains(ExtendedSocketOptions.TCP_QUICKACK)) {
            socket.setOption(ExtendedSocketOptions.TCP_QUICKACK, true);
        }
        byte[] bytes = socket.getInputStream().readNBytes(length);
        if (bytes.length < length) {
            throw new EOFException("the other end closed the connection");
        }
        return Octets.copyOf(bytes);
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}

package org.gbalab.store.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;

/** Stands before a test's PostgreSQL, and breaks one connection just as it commits. */
final class CommitCutter implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 8, InetAddress.getLoopbackAddress());
    private final URI server;
    private volatile boolean armed;
    private volatile boolean commitArrives;
    private volatile boolean dropAnswer;
    private volatile boolean cut;

    CommitCutter(String url) throws IOException {
        server = URI.create(url.substring("jdbc:".length()));
        new Thread(this::accept).start();
    }

    /** The driver is told to spell each statement out, so that a COMMIT can be seen. */
    String url() {
        return "jdbc:postgresql://127.0.0.1:" + listener.getLocalPort() + server.getPath() + "?prepareThreshold=0";
    }

    void cutAtNextCommit(boolean arrives) {
        commitArrives = arrives;
        armed = true;
    }

    boolean hasCut() {
        return cut;
    }

    private void accept() {
        try {
            while (true) {
                Socket client = listener.accept();
                Socket database = new Socket(server.getHost(), server.getPort());
                new Thread(() -> copy(client, database, true)).start();
                new Thread(() -> copy(database, client, false)).start();
            }
        } catch (IOException e) {
            // It has been closed.
        }
    }

    private void copy(Socket from, Socket to, boolean toServer) {
        try (from;
                to) {
            byte[] bytes = new byte[8192];
            for (int n = from.getInputStream().read(bytes);
                    n > 0;
                    n = from.getInputStream().read(bytes)) {
                if (toServer && armed && new String(bytes, 0, n, ISO_8859_1).contains("COMMIT\0")) {
                    armed = false;
                    cut = true;
                    dropAnswer = commitArrives;
                    if (!commitArrives) {
                        return;
                    }
                } else if (!toServer && dropAnswer) {
                    dropAnswer = false;
                    return;
                }
                to.getOutputStream().write(bytes, 0, n);
            }
        } catch (IOException e) {
            // The other direction has closed both sockets.
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }
}

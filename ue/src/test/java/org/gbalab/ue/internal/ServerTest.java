package org.gbalab.ue.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.gbalab.actors.internal.LabClock;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.Sockets;
import org.gbalab.net.internal.http.HttpConnection;
import org.gbalab.protocol.internal.http.HttpRequest;
import org.gbalab.trace.internal.Party;
import org.gbalab.trace.internal.Trace;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** A server of two members, each played by a bare socket. The timeout never runs out, so only failing over brings an answer. */
class ServerTest {
    private static final Duration NEVER = Duration.ofHours(1);
    private static final int PATIENCE_MILLIS = 60_000;
    private static final HttpRequest GET = HttpRequest.of("GET", "bsf.test", "/");

    @AutoClose
    private final Sockets sockets = new Sockets(new Trace(InstantSource.system()));

    @AutoClose
    private final ServerSocket one = port();

    @AutoClose
    private final ServerSocket other = port();

    private final Members members = new Members(new LabClock(), Duration.ofMillis(60));
    private final List<HostPort> addresses = Stream.of(one, other)
            .map(port -> new HostPort("127.0.0.1", port.getLocalPort()))
            .toList();

    @AutoClose
    private final Server server = new Server(
            Party.BSF,
            addresses.stream()
                    .map(address -> new HttpConnection.Route(address, Optional.empty(), Optional.empty(), NEVER))
                    .toList(),
            members,
            Optional.empty(),
            sockets);

    ServerTest() throws IOException {}

    @Test
    void aSilentMemberIsOvertakenByTheNextAndThenAvoided() throws IOException {
        CompletableFuture<Integer> status = send();
        try (Socket silent = requestAt(one);
                Socket second = requestAt(other)) {
            answer(second, 401);

            assertThat(status)
                    .succeedsWithin(Duration.ofMillis(PATIENCE_MILLIS))
                    .isEqualTo(401);
            assertThat(silent.getInputStream().read()).isEqualTo(-1);
            assertThat(members.inOrder(addresses)).endsWith(addresses.get(0));
        }
    }

    @Test
    void aSlowMembersAnswerStillCountsWhenTheNextHasFailed() throws IOException {
        CompletableFuture<Integer> status = send();
        try (Socket slow = requestAt(one)) {
            requestAt(other).close();
            answer(slow, 200);

            assertThat(status)
                    .succeedsWithin(Duration.ofMillis(PATIENCE_MILLIS))
                    .isEqualTo(200);
            assertThat(members.inOrder(addresses)).isEqualTo(addresses);
        }
    }

    @Test
    void theRequestFailsOnceEveryMemberHas() throws IOException {
        CompletableFuture<Integer> status = send();
        requestAt(one).close();
        requestAt(other).close();

        assertThat(status)
                .failsWithin(Duration.ofMillis(PATIENCE_MILLIS))
                .withThrowableThat()
                .withMessageContaining("the BSF cannot be reached");
    }

    private CompletableFuture<Integer> send() {
        return CompletableFuture.supplyAsync(() -> server.send(GET).status(), task -> new Thread(task).start());
    }

    private static ServerSocket port() throws IOException {
        ServerSocket port = new ServerSocket(0, 5, InetAddress.getLoopbackAddress());
        port.setSoTimeout(PATIENCE_MILLIS);
        return port;
    }

    private static Socket requestAt(ServerSocket port) throws IOException {
        Socket socket = port.accept();
        socket.setSoTimeout(PATIENCE_MILLIS);
        assertThat(new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8))
                        .lines()
                        .takeWhile(line -> !line.isEmpty()))
                .startsWith("GET / HTTP/1.1");
        return socket;
    }

    private static void answer(Socket socket, int status) throws IOException {
        socket.getOutputStream().write(("HTTP/1.1 " + status + " X\r\nContent-Length: 0\r\n\r\n").getBytes(UTF_8));
    }
}

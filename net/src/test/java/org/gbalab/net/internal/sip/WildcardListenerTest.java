package org.gbalab.net.internal.sip;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.Sockets;
import org.gbalab.protocol.internal.Text;
import org.gbalab.testkit.internal.Namespace;
import org.gbalab.testkit.internal.Patience;
import org.gbalab.testkit.internal.Program;
import org.gbalab.testkit.internal.Shell;
import org.gbalab.trace.internal.Trace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The listeners are on all addresses, so they run in a network namespace, and in a process of their own. */
class WildcardListenerTest {
    @Test
    void udpIsAnsweredFromTheAddressThatWasAsked(@TempDir Path folder) {
        try (Namespace namespace = new Namespace(folder)) {
            namespace.shell.run("ip addr add 192.0.2.2/32 dev v0").succeeded();
            namespace.shell.run("ip addr add 2001:db8::2/128 dev lo nodad").succeeded();
            try (Program probe = namespace.shell.start(
                    Shell.java(),
                    "-XX:TieredStopAtLevel=1",
                    "-cp",
                    System.getProperty("java.class.path"),
                    Probe.class.getName())) {
                for (String address : List.of("127.0.0.1", "127.0.0.2", "127.0.1.1", "192.0.2.1", "192.0.2.2")) {
                    assertThat(ask(probe, "0.0.0.0 127.0.0.1 " + address)).isEqualTo(address);
                    assertThat(ask(probe, ":: 127.0.0.1 " + address)).isEqualTo(address);
                }
                assertThat(ask(probe, ":: ::1 2001:db8::2")).isEqualTo("2001:db8:0:0:0:0:0:2");
                assertThat(ask(probe, "0.0.0.0 127.0.0.1 127.9.9.9"))
                        .as("an address with no socket of its own is still served")
                        .isEqualTo("127.0.0.1");

                namespace.shell.run("ip addr add 192.0.2.3/32 dev v0").succeeded();
                Patience.until(
                        Duration.ofSeconds(20),
                        () -> assertThat(ask(probe, "0.0.0.0 127.0.0.1 192.0.2.3"))
                                .isEqualTo("192.0.2.3"));
                assertThat(probe.finish().succeeded()).contains("the port is not shared", "the port is free again");
            }
        }
    }

    private static String ask(Program probe, String question) {
        return probe.type(question + "\n")
                .await("answered by ")
                .replaceFirst("(?s).*answered by ", "")
                .strip();
    }

    /** Reads lines of a listener's address, a source and a destination, and tells where each answer came from. */
    static final class Probe {
        private Probe() {}

        public static void main(String[] none) throws IOException {
            try (Sockets sockets = new Sockets(new Trace(InstantSource.system()))) {
                int port;
                try (SipListener v4 = listen("0.0.0.0", sockets);
                        SipListener v6 = listen("::", sockets)) {
                    port = v4.address().port();
                    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
                    for (String line = in.readLine(); line != null; line = in.readLine()) {
                        List<String> words = Text.words(line);
                        HostPort listener = (words.get(0).equals("::") ? v6 : v4).address();
                        System.out.println("answered by " + answerer(words.get(1), words.get(2), listener.port()));
                    }
                    if (!canBind("127.9.9.9", port) && !canBind("127.0.0.2", port)) {
                        System.out.println("the port is not shared");
                    }
                }
                // Java lets a closed socket go only when its selector next wakes.
                Patience.until(() -> assertThat(isFree(port)).isTrue());
                System.out.println("the port is free again");
            }
        }

        private static SipListener listen(String host, Sockets sockets) {
            return new SipListener(
                    new HostPort(host, 0),
                    SipListenerTest.GM,
                    request -> completedFuture(request.respond(200)),
                    sockets);
        }

        private static String answerer(String source, String destination, int port) throws IOException {
            try (DatagramSocket udp = new DatagramSocket(new InetSocketAddress(source, 0))) {
                udp.setSoTimeout(20_000);
                byte[] request = SipListenerTest.request("OPTIONS", "")
                        .replace("Call-ID: c", "Call-ID: " + udp.getLocalPort())
                        .getBytes(UTF_8);
                udp.send(new DatagramPacket(request, request.length, new InetSocketAddress(destination, port)));
                DatagramPacket response = new DatagramPacket(new byte[1], 1);
                udp.receive(response);
                return response.getAddress().getHostAddress();
            }
        }

        private static boolean isFree(int port) {
            try {
                return canBind("127.0.0.2", port);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        private static boolean canBind(String address, int port) throws IOException {
            try (DatagramSocket other = new DatagramSocket(null)) {
                other.setReuseAddress(true);
                other.bind(new InetSocketAddress(address, port));
                return true;
            } catch (BindException e) {
                return false;
            }
        }
    }
}

package org.gbalab.net.internal.diameter;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.gbalab.actors.internal.Futures;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.Sockets;
import org.gbalab.net.internal.UnreachableException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.diameter.Answer;
import org.gbalab.protocol.internal.diameter.Avp;
import org.gbalab.protocol.internal.diameter.Avps;
import org.gbalab.protocol.internal.diameter.Command;
import org.gbalab.protocol.internal.diameter.DiameterMessage;
import org.gbalab.protocol.internal.diameter.Dictionary;
import org.gbalab.protocol.internal.diameter.Identity;
import org.gbalab.protocol.internal.diameter.Result;
import org.gbalab.testkit.internal.Patience;
import org.gbalab.trace.internal.Link;
import org.gbalab.trace.internal.Party;
import org.gbalab.trace.internal.ReferencePoint;
import org.gbalab.trace.internal.Trace;
import org.gbalab.trace.internal.TraceEvent;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each end is tested against a bare socket that plays the other. */
class DiameterPeerTest {
    private static final Link ZN = new Link(Party.NAF, Party.BSF, ReferencePoint.ZN);
    private static final Command BIR = Command.ZN_BOOTSTRAPPING_INFO;
    private static final Identity NAF = new Identity("naf.test", "test");
    private static final Identity BSF = new Identity("bsf.test", "test");
    private static final Avps OFFER = Avps.of(Command.applicationId(Command.ZN_BOOTSTRAPPING_INFO.application()));
    private static final Duration LONG = Duration.ofSeconds(60);

    private final Trace trace = new Trace(InstantSource.system());
    private final List<TraceEvent> events = trace.record();

    @AutoClose
    private final Sockets sockets = new Sockets(trace);

    /** The server's answers wait for this, as for a store. */
    private volatile CompletableFuture<Boolean> store = completedFuture(true);

    @Test
    void theServerAnswersCerDwrRequestsAndDpr() throws IOException {
        try (DiameterServer server = server();
                Wire wire = admitted(server, NAF)) {
            assertThat(wire.ask(DiameterMessage.request(Command.DEVICE_WATCHDOG, 2, NAF, Avps.NONE))
                            .result())
                    .isEqualTo(Result.SUCCESS);
            assertThat(wire.ask(bir(NAF, "test")).avps().find(Dictionary.USER_NAME))
                    .contains("naf.test");
            assertThat(wire.ask(DiameterMessage.request(Command.DISCONNECT_PEER, 3, NAF, Avps.NONE))
                            .result())
                    .isEqualTo(Result.SUCCESS);
            assertThat(wire.isAtEnd()).isTrue();
        }
    }

    @Test
    void theServerRefusesStrangersAndForeignApplications() throws IOException {
        try (DiameterServer server = server();
                Wire stranger = connect(server);
                Wire foreign = connect(server);
                Wire hasty = connect(server);
                Wire http = connect(server)) {
            assertThat(stranger.ask(cer(new Identity("other.test", "test"), OFFER))
                            .result()
                            .code())
                    .isEqualTo(3010);
            assertThat(foreign.ask(cer(NAF, Avps.of(Command.applicationId(4))))
                            .result()
                            .code())
                    .isEqualTo(5010);
            hasty.send(bir(NAF, "test").encode());
            http.send(Octets.utf8("GET / HTTP/1.1\r\n\r\n"));
            assertThat(List.of(stranger.isAtEnd(), foreign.isAtEnd(), hasty.isAtEnd(), http.isAtEnd()))
                    .containsOnly(true);
            awaitNotes(
                    "not among the admitted", "serves the applications", "(BIR) came before the CER", "not Diameter");
        }
    }

    /** The unfinished message shows when the server has seen the end of the stream. */
    @Test
    void aPeerThatHalfClosesGetsItsAnswerAndThenTheEnd() throws IOException {
        store = new CompletableFuture<>();
        try (DiameterServer server = server();
                Wire wire = admitted(server, NAF);
                Wire idle = admitted(server, NAF)) {
            wire.send(Octets.join(bir(NAF, "test").encode(), Octets.of(1)));
            wire.socket().shutdownOutput();
            idle.socket().shutdownOutput();
            awaitNotes("ended in the middle of a message");
            store.complete(true);

            assertThat(Answer.of(wire.receive()).result()).isEqualTo(Result.SUCCESS);
            assertThat(List.of(wire.isAtEnd(), idle.isAtEnd())).containsOnly(true);
        }
    }

    @Test
    void aRequestBeforeTheDprIsStillAnsweredAndOneAfterItIsTraced() throws IOException {
        store = new CompletableFuture<>();
        try (DiameterServer server = server();
                Wire wire = admitted(server, NAF)) {
            wire.send(bir(NAF, "test").encode());
            wire.ask(DiameterMessage.request(Command.DISCONNECT_PEER, 3, NAF, Avps.NONE));
            wire.send(bir(NAF, "test").encode());
            awaitNotes("drops a request (BIR)");
            store.complete(true);

            assertThat(wire.receive().is(BIR)).isTrue();
            assertThat(wire.isAtEnd()).isTrue();
        }
    }

    @Test
    void theEBitGets3008AndAWrongVersionEndsTheConnectionWith5011() throws IOException {
        Octets good = bir(NAF, "test").encode();
        try (DiameterServer server = server();
                Wire wire = admitted(server, NAF)) {
            wire.send(good.overwrite(4, Octets.of(0xE0)));
            DiameterMessage refusal = wire.receive();
            assertThat(Answer.of(refusal).result().code()).isEqualTo(3008);
            assertThat(refusal.flags()).isEqualTo(0x60);
            assertThat(refusal.avps().find(Dictionary.SESSION_ID)).contains("s");

            wire.send(good.overwrite(0, Octets.of(2)));
            assertThat(Answer.of(wire.receive()).result().code()).isEqualTo(5011);
            assertThat(wire.isAtEnd()).isTrue();
            awaitNotes("the Diameter version is 2");
        }
    }

    @Test
    void aBadRequestGetsItsResultCodeAndKeepsTheConnection() throws IOException {
        DiameterMessage good = bir(NAF, "test");
        try (DiameterServer server = server();
                Wire wire = admitted(server, NAF)) {
            assertThat(Stream.of("BSF.test", "other.test")
                            .map(host -> good.with(good.avps().plus(Dictionary.DESTINATION_HOST.of(host))))
                            .toList())
                    .satisfiesExactly(
                            own -> assertThat(wire.ask(own).result().code()).isEqualTo(2001),
                            other -> assertThat(wire.ask(other).result().code()).isEqualTo(3002));
            assertThat(wire.ask(bir(NAF, "elsewhere")).result().code()).isEqualTo(3003);
            assertThat(wire.ask(new DiameterMessage(0xC0, 999, good.application(), 1, 1, good.avps()))
                            .result()
                            .code())
                    .isEqualTo(3001);
            assertThat(wire.ask(new DiameterMessage(0xC0, 310, 4, 1, 1, good.avps()))
                            .result()
                            .code())
                    .isEqualTo(3007);
            assertThat(wire.ask(good.with(good.avps().plus(new Avp(9999, 0, true, Octets.EMPTY))))
                            .result()
                            .code())
                    .isEqualTo(5001);
            wire.send(good.encode().overwrite(25, Octets.of(0xFF)));
            assertThat(Answer.of(wire.receive()).result().code()).isEqualTo(5014);
            assertThat(wire.ask(good.with(good.avps().plus(new Avp(9999, 0, false, Octets.EMPTY))))
                            .result())
                    .isEqualTo(Result.SUCCESS);
        }
    }

    @Test
    void aPeerMustSendItsCerInTimeAndWithoutInbandTls() throws IOException {
        try (DiameterServer server = server(Duration.ofMillis(500));
                Wire chatty = connect(server);
                DiameterServer patient = server();
                Wire inband = connect(patient)) {
            Octets stray =
                    bir(NAF, "test").answer(NAF, Answer.success(Avps.NONE)).encode();

            Patience.until(() -> assertThatThrownBy(() -> chatty.send(stray)).isInstanceOf(IOException.class));
            assertThat(inband.ask(cer(NAF, OFFER.plus(Dictionary.INBAND_SECURITY_ID.of(1))))
                            .result()
                            .code())
                    .isEqualTo(5017);
            awaitNotes("drops an answer (BIA)", "no CER came");
        }
    }

    @Test
    void onlyARelayMaySpeakForAnotherHost() throws IOException {
        Identity second = new Identity("second.test", "test");
        try (DiameterServer server = server();
                Wire naf = admitted(server, NAF);
                Wire relay = admitted(server, new Identity("relay.test", "test"))) {
            assertThat(naf.ask(bir(second, "test")).result()).isEqualTo(Result.NOT_AUTHORIZED);
            assertThat(relay.ask(bir(second, "test")).result()).isEqualTo(Result.SUCCESS);
            assertThat(relay.ask(bir(new Identity("other.test", "test"), "test"))
                            .result())
                    .isEqualTo(Result.NOT_AUTHORIZED);
        }
    }

    @Test
    void theClientTimesRequestsOutAndStillUsesTheConnection() throws IOException {
        try (ServerSocket port = port();
                DiameterClient client = client(port, LONG, Duration.ofSeconds(1));
                Wire wire = accept(port)) {
            CompletionStage<Answer> ignored = client.ask(BIR, Avps.NONE);
            DiameterMessage first = wire.receive();
            assertThatThrownBy(() -> Futures.await(ignored))
                    .isInstanceOf(UnreachableException.class)
                    .hasMessageContaining("no answer to the BIR");

            CompletionStage<Answer> answered = client.ask(BIR, Avps.NONE);
            wire.answer(first, Answer.success(Avps.NONE));
            wire.answer(
                    wire.receive(), Answer.refusal(Result.BTID_INVALID, "late answers are not mistaken for this one"));
            assertThat(Futures.await(answered).result()).isEqualTo(Result.BTID_INVALID);
        }
    }

    @Test
    void theClientDropsASilentPeerReconnectsAndSaysGoodbye() throws IOException {
        try (ServerSocket port = port();
                DiameterClient client = client(port, Duration.ofMillis(200), Duration.ofSeconds(1))) {
            try (Wire silent = accept(port)) {
                assertThat(silent.receive().is(Command.DEVICE_WATCHDOG)).isTrue();
                silent.socket().getInputStream().readAllBytes();
            }
            try (Wire again = accept(port)) {
                again.answer(again.receive(), Answer.success(Avps.NONE));
                client.close();
                DiameterMessage next = again.receive();
                while (next.is(Command.DEVICE_WATCHDOG)) {
                    next = again.receive();
                }
                assertThat(next.is(Command.DISCONNECT_PEER)).isTrue();
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"closes", "is too busy", "is silent"})
    void aRequestGoesToAnotherPeerWithTheTFlag(String mishap) throws IOException {
        try (ServerSocket one = port();
                ServerSocket other = port();
                DiameterClient client = client(one, LONG, Duration.ofSeconds(2), other);
                Wire first = accept(one)) {
            CompletionStage<Answer> answer = client.ask(BIR, Avps.NONE);
            DiameterMessage request = first.receive();
            try (Wire second = accept(other)) {
                assertThat(second.ask(DiameterMessage.request(Command.DEVICE_WATCHDOG, 2, BSF, Avps.NONE))
                                .result())
                        .isEqualTo(Result.SUCCESS);
                if (mishap.equals("closes")) {
                    first.close();
                } else if (mishap.equals("is too busy")) {
                    first.answer(request, Answer.refusal(Result.TOO_BUSY, "later"));
                }
                DiameterMessage again = second.receive();
                second.answer(again, Answer.success(Avps.NONE));

                assertThat(again.encode()).isEqualTo(request.encode().overwrite(4, Octets.of(0xD0)));
                assertThat(Futures.await(answer).result()).isEqualTo(Result.SUCCESS);
                if (mishap.equals("is silent")) {
                    assertThat(first.receive().is(Command.DEVICE_WATCHDOG)).isTrue();
                }
            }
        }
    }

    private void awaitNotes(String... causes) {
        Patience.until(
                Duration.ofSeconds(20),
                () -> assertThat(events.stream()
                                .filter(event -> event.kind() == TraceEvent.Kind.NOTE)
                                .toList()
                                .toString())
                        .contains(causes));
    }

    private DiameterServer server() {
        return server(LONG);
    }

    private DiameterServer server(Duration watchdog) {
        Admission admission = new Admission(
                Set.of("naf.test", "second.test"), Set.of("relay.test"), Set.of("test"), Result.NOT_AUTHORIZED);
        return new DiameterServer(
                new HostPort("127.0.0.1", 0),
                new PeerSettings(BSF, BIR.application(), ZN, watchdog, LONG),
                admission,
                Optional.empty(),
                DiameterService.of(
                        BIR,
                        ZN,
                        (origin, request) ->
                                store.thenApply(read -> Answer.success(Avps.of(Dictionary.USER_NAME.of(origin))))),
                sockets);
    }

    private DiameterClient client(ServerSocket port, Duration watchdog, Duration timeout, ServerSocket... others) {
        List<HostPort> addresses = Stream.concat(Stream.of(port), Stream.of(others))
                .map(each -> new HostPort("127.0.0.1", each.getLocalPort()))
                .toList();
        DiameterClient client = new DiameterClient(
                new PeerSettings(NAF, BIR.application(), ZN, watchdog, timeout),
                new Destination(() -> addresses, "test", Optional.empty(), Optional.empty()),
                sockets);
        client.start();
        return client;
    }

    private static ServerSocket port() throws IOException {
        return new ServerSocket(0, 5, InetAddress.getLoopbackAddress());
    }

    private static Wire accept(ServerSocket port) throws IOException {
        Wire wire = new Wire(port.accept());
        DiameterMessage cer = wire.receive();
        assertThat(cer.is(Command.CAPABILITIES_EXCHANGE)).isTrue();
        wire.answer(cer, Answer.success(OFFER));
        return wire;
    }

    private static Wire connect(DiameterServer server) throws IOException {
        return new Wire(
                new Socket(InetAddress.getLoopbackAddress(), server.address().port()));
    }

    private static Wire admitted(DiameterServer server, Identity identity) throws IOException {
        Wire wire = connect(server);
        assertThat(wire.ask(cer(identity, OFFER)).result()).isEqualTo(Result.SUCCESS);
        return wire;
    }

    private static DiameterMessage cer(Identity identity, Avps offer) {
        return DiameterMessage.request(Command.CAPABILITIES_EXCHANGE, 1, identity, offer);
    }

    private static DiameterMessage bir(Identity origin, String realm) {
        return DiameterMessage.request(
                Command.ZN_BOOTSTRAPPING_INFO, 9, origin, "s", Avps.of(Dictionary.DESTINATION_REALM.of(realm)));
    }

    private record Wire(Socket socket) implements AutoCloseable {
        void send(Octets bytes) throws IOException {
            socket.getOutputStream().write(bytes.toArray());
        }

        DiameterMessage receive() throws IOException {
            Octets start = Octets.copyOf(socket.getInputStream().readNBytes(4));
            return DiameterMessage.parse(Octets.join(
                    start,
                    Octets.copyOf(socket.getInputStream()
                            .readNBytes((int) start.slice(1).toNumber() - 4))));
        }

        Answer ask(DiameterMessage request) throws IOException {
            send(request.encode());
            return Answer.of(receive());
        }

        void answer(DiameterMessage request, Answer answer) throws IOException {
            send(request.answer(BSF, answer).encode());
        }

        boolean isAtEnd() throws IOException {
            return socket.getInputStream().read() < 0;
        }

        @Override
        public void close() throws IOException {
            socket.close();
        }
    }
}

package org.gbalab.lab.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.gbalab.protocol.Octets.hex;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.gbalab.actors.internal.Futures;
import org.gbalab.actors.internal.trace.Link;
import org.gbalab.actors.internal.trace.Party;
import org.gbalab.actors.internal.trace.ReferencePoint;
import org.gbalab.net.internal.NodeContext;
import org.gbalab.net.internal.diameter.DiameterClient;
import org.gbalab.net.internal.diameter.DiameterNode;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.Ck;
import org.gbalab.protocol.aka.Ik;
import org.gbalab.protocol.aka.Res;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.internal.diameter.Avps;
import org.gbalab.protocol.internal.diameter.Command;
import org.gbalab.protocol.internal.diameter.CxUser;
import org.gbalab.protocol.internal.diameter.Dictionary;
import org.gbalab.protocol.internal.diameter.Result;
import org.gbalab.protocol.internal.digest.AkaNonce;
import org.gbalab.protocol.internal.digest.DigestAlgorithm;
import org.gbalab.protocol.internal.digest.DigestChallenge;
import org.gbalab.protocol.internal.digest.DigestCredentials;
import org.gbalab.protocol.internal.digest.DigestTerms;
import org.gbalab.protocol.internal.sip.SipParser;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The registrar, from bare sockets. */
class RegistrarTest {
    @AutoClose
    private static final TestLab LAB = new TestLab(Map.of(), Map.of());

    private static final String TO = "<sip:" + TestLab.IMPI + ">";
    private static final AtomicInteger BRANCHES = new AtomicInteger();

    @AutoClose
    private final DatagramSocket udp = new DatagramSocket(0, InetAddress.getLoopbackAddress());

    private final InetSocketAddress registrar =
            LAB.runtime.context().endpoints().first("sip").resolve();

    RegistrarTest() throws IOException {
        udp.setSoTimeout(30_000);
    }

    @Test
    void compactAndFoldedHeadersRegisterAndTheResponseFollowsTheVia() throws IOException {
        String first = "\r\nREGISTER sip:Example.ORG:5060;transport=udp SIP/2.0\nv : SIP / 2.0 / udp phone.example:"
                + udp.getLocalPort() + "\n\t;branch=z9hG4bK%d, SIP/2.0/TCP proxy\nf: \"A, <b>\" " + TO
                + ";tag=1\nt: sip:" + TestLab.IMPI
                + "\ni: folded\nCSeq: %<d\n  REGISTER\nPath: <sip:proxy;lr>\nm: \"x,y\" <sip:a@h;lr>;expires=120;+g.3gpp.smsip,\n sip:b@h;expires=90\n%sl: 0\n\n";
        String challenge = ask(first.formatted(1, ""));
        assertThat(challenge)
                .startsWith("SIP/2.0 401 Unauthorized\r\nVia: SIP/2.0/UDP phone.example:")
                .contains(
                        ";received=127.0.0.1\r\nVia: SIP/2.0/TCP proxy\r\n",
                        "realm=\"example.org\"",
                        "algorithm=AKAv1-MD5, qop=\"auth\"\r\n");

        assertThat(ask(first.formatted(2, answer(challenge).replace(", ", ",\r\n   "))))
                .startsWith("SIP/2.0 200")
                .contains(
                        "Contact: <sip:a@h;lr>;expires=120;+g.3gpp.smsip\r\n",
                        "Contact: <sip:b@h>;expires=90\r\n",
                        "Path: <sip:proxy;lr>\r\n",
                        "P-Associated-URI: " + TO)
                .containsPattern("To: sip:[^;]+;tag=\\w+\r\n");
    }

    @Test
    void aRetransmissionGetsTheSameResponseAndAReplayANewChallenge() throws IOException {
        String register = request("REGISTER", 1, "");
        String challenge = ask(register);
        assertThat(ask(register)).isEqualTo(challenge);

        String answer = "Contact: <sip:replay@h>\r\n" + answer(challenge);
        assertThat(ask(request("REGISTER", 5, answer))).startsWith("SIP/2.0 200");
        String again = ask(request("REGISTER", 6, answer));
        assertThat(again).startsWith("SIP/2.0 401");
        assertThat(ask(request("REGISTER", 4, "Contact: <sip:replay@h>;expires=0\r\n" + answer(again))))
                .as("a request that was overtaken")
                .startsWith("SIP/2.0 500");
    }

    @Test
    void aDeviceThatMovesKeepsItsNewContact() throws IOException {
        String contact = "Contact: <sip:moving@h:%d>;+sip.instance=\"X\";expires=%d\r\n";
        ask(request("REGISTER", 8, contact.formatted(1, 99) + answer(ask(request("REGISTER", 7, "")))));

        assertThat(ask(request(
                        "REGISTER",
                        10,
                        contact.formatted(2, 99) + contact.formatted(1, 0) + answer(ask(request("REGISTER", 9, ""))))))
                .contains("moving@h:2")
                .doesNotContain("moving@h:1");
    }

    @Test
    void anAnswerBelongsToTheCallIdOfItsChallenge() throws IOException {
        assertThat(ask(request("REGISTER", 2, answer(ask(request("REGISTER", 1, ""))))
                        .replace("Call-ID: plain", "Call-ID: other")))
                .startsWith("SIP/2.0 401");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "INVITE   |                          | 405 | Allow: REGISTER",
                "OPTIONS  |                          | 405 | Allow: REGISTER",
                "CANCEL   |                          | 481 | CSeq: 1 CANCEL",
                "DANCE    |                          | 501 | Allow: REGISTER",
                "REGISTER | Require: path, sec-agree | 420 | Unsupported: sec-agree",
                "REGISTER | Contact: *               | 400 | with Expires: 0",
                "REGISTER | Contact: <no uri>        | 400 | is not a URI",
                "REGISTER | Content-Length: 9        | 400 | shorter than Content-Length",
                "REGISTER | Authorization: Digest username=\"nobody@lab.test\" | 403 | 5001 user unknown"
            })
    void whatItDoesNotServeIsRefusedProperly(String method, String header, int status, String text) throws IOException {
        assertThat(ask(request(method, 1, header == null ? "" : header + "\r\n")))
                .startsWith("SIP/2.0 " + status)
                .contains(text);
    }

    @Test
    void noiseAndAckGetNoAnswer() throws IOException {
        for (String noise : List.of(
                "\r\n\r\n",
                "GET / HTTP/1.1\r\n\r\n",
                request("ACK", 1, ""),
                request("BYE", 1, "Via: " + "b,".repeat(7000) + "b\r\n"),
                "SIP/2.0 200 OK\r\n\r\n",
                request("REGISTER", 1, "X: " + "x".repeat(20_000) + "\r\n"))) {
            send(noise);
        }
        assertThat(ask(request("BYE", 7, ""))).contains("CSeq: 7 BYE");
    }

    @Test
    void aStreamIsCutByContentLengthAndEndsWithoutOne() throws IOException {
        try (Socket tcp = new Socket(registrar.getAddress(), registrar.getPort())) {
            String stream = "\r\n\r\n" + request("INVITE", 1, "l: 4\r\n") + "v=0\n" + request("BYE", 2, "l: 0\r\n")
                    + request("BYE", 3, "");
            tcp.setTcpNoDelay(true);
            for (byte octet : stream.getBytes(UTF_8)) {
                tcp.getOutputStream().write(octet);
            }
            assertThat(new String(tcp.getInputStream().readAllBytes(), UTF_8))
                    .as("a keep-alive is answered")
                    .startsWith("\r\nSIP/2.0")
                    .containsSubsequence("CSeq: 1 INVITE", "CSeq: 2 BYE")
                    .doesNotContain("CSeq: 3");
        }
    }

    @Test
    void cxGivesSeveralVectorsInTheUpperHalfOfTheSlots() {
        NodeContext context = LAB.runtime.context();
        try (DiameterClient cx = new DiameterNode(context, "ims", "scscf.lab.test")
                .client(
                        context.settings().section("ims.hss"),
                        "zh",
                        Command.CX_MULTIMEDIA_AUTH.application(),
                        new Link(Party.IMS, Party.AUC, ReferencePoint.CX))) {
            Function<String, Avps> mar =
                    impu -> new CxUser(TestLab.IMPI, impu).toAvps().plus(Dictionary.SIP_NUMBER_AUTH_ITEMS.of(1000));

            assertThat(Futures.await(cx.ask(Command.CX_MULTIMEDIA_AUTH, mar.apply(TestLab.IMPI.temporaryImpu())))
                            .avps()
                            .all(Dictionary.SIP_AUTH_DATA_ITEM))
                    .map(item -> item.require(Dictionary.SIP_AUTHENTICATE, AkaNonce::of))
                    .map(nonce -> Sqn.of(nonce.autn()
                                    .concealedSqn()
                                    .xor(TestLab.KEYS.f2345(nonce.rand()).ak()))
                            .ind())
                    .containsExactlyInAnyOrderElementsOf(
                            IntStream.range(16, 32).boxed().toList());
            assertThat(Futures.await(cx.ask(Command.CX_MULTIMEDIA_AUTH, mar.apply("sip:bob@lab.test")))
                            .result())
                    .isEqualTo(Result.IDENTITIES_DONT_MATCH);
            assertThat(Futures.await(cx.ask(
                                    Command.CX_SERVER_ASSIGNMENT,
                                    new CxUser(TestLab.IMPI, "tel:1").toSar("sip:s", CxUser.Assignment.REGISTRATION)))
                            .result())
                    .isEqualTo(Result.IDENTITIES_DONT_MATCH);
        }
    }

    /** The inputs are Milenage's test set 1. The password was computed from the formula of RFC 4169 2.1. */
    @Test
    void theAkaV2PasswordHasIkBeforeCk() {
        assertThat(DigestAlgorithm.AKA_V2_MD5
                        .password(
                                new Res(hex("a54211d5e3ba50bf")),
                                new Ck(hex("b40ba9a3c58b2a05bbf0d987b21bf8cb")),
                                new Ik(hex("f769bcd751044604127672711c6d3441")))
                        .toText())
                .isEqualTo("shzt3q8CWaZnCAWqs3WmEQ==");
    }

    private static String request(String method, int sequenceNumber, String more) {
        return method + " sip:lab.test SIP/2.0\r\nVia: SIP/2.0/UDP phone.example;rport;branch=z9hG4bK"
                + BRANCHES.incrementAndGet() + "\r\nFrom: " + TO + ";tag=1\r\nTo: " + TO
                + "\r\nCall-ID: plain\r\nCSeq: " + sequenceNumber + " " + method + "\r\n" + more + "\r\n";
    }

    private static String answer(String response) {
        DigestChallenge challenge = DigestChallenge.find(
                SipParser.parse(Octets.utf8(response)).headers().all("WWW-Authenticate"), DigestAlgorithm::isAka);
        DigestTerms terms = challenge.terms(TestLab.IMPI.text(), "sip:lab.test", 1, "0a4f113b");
        Octets res =
                TestLab.KEYS.f2345(AkaNonce.parse(challenge.nonce()).rand()).res();
        return "Authorization: "
                + new DigestCredentials(
                                terms,
                                terms.response(res, "REGISTER", Octets.EMPTY),
                                Optional.empty(),
                                Optional.empty())
                        .toHeader()
                + "\r\n";
    }

    private void send(String message) throws IOException {
        udp.send(new DatagramPacket(message.getBytes(UTF_8), message.length(), registrar));
    }

    private String ask(String request) throws IOException {
        send(request);
        DatagramPacket response = new DatagramPacket(new byte[4096], 4096);
        udp.receive(response);
        return new String(response.getData(), 0, response.getLength(), UTF_8);
    }
}

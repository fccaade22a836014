package org.gbalab.net.internal.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.net.ssl.SSLSocketFactory;
import org.gbalab.actors.internal.Quota;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.Limits;
import org.gbalab.net.internal.Listener;
import org.gbalab.net.internal.Resources;
import org.gbalab.net.internal.Sockets;
import org.gbalab.net.internal.tls.CertificateAuthority;
import org.gbalab.net.internal.tls.CertifiedKey;
import org.gbalab.net.internal.tls.MemberTls;
import org.gbalab.net.internal.tls.ServerTls;
import org.gbalab.net.internal.tls.TlsSession;
import org.gbalab.net.internal.tls.TrustAnchors;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.http.Headers;
import org.gbalab.protocol.internal.http.HttpRequest;
import org.gbalab.protocol.internal.http.HttpResponse;
import org.gbalab.testkit.internal.Patience;
import org.gbalab.trace.internal.Evidence;
import org.gbalab.trace.internal.Link;
import org.gbalab.trace.internal.Party;
import org.gbalab.trace.internal.ReferencePoint;
import org.gbalab.trace.internal.Trace;
import org.gbalab.trace.internal.TraceEvent;
import org.gbalab.trace.internal.dissect.HttpDissector;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The same bytes get the same answer from the plain listener and from the one inside TLS. The client is the JDK's. */
@ParameterizedClass(name = "TLS: {0}")
@ValueSource(booleans = {false, true})
class ListenerContractTest {
    private static final CertificateAuthority CA = new CertificateAuthority();
    private static final CertificateAuthority.Issued ISSUED = CA.issueNode(List.of("server.test"));
    private static final CertifiedKey CERTIFICATE = new CertifiedKey(ISSUED.certificate(), ISSUED.key());
    private static final SSLSocketFactory TLS =
            MemberTls.context(CERTIFICATE, new TrustAnchors(CA.certificate())).getSocketFactory();
    private static final HostPort ANY_PORT = new HostPort("127.0.0.1", 0);
    private static final Duration SOON = Duration.ofSeconds(15);
    private static final String CLOSE = "Connection: close";
    private static final String CHUNKED = "Transfer-Encoding: chunked";

    private final boolean secure;
    private final Trace trace = new Trace(InstantSource.system());
    private final List<TraceEvent> events = trace.record();
    private final List<HttpRequest> served = new CopyOnWriteArrayList<>();
    private final BlockingQueue<CompletableFuture<HttpResponse>> held = new LinkedBlockingQueue<>();

    @AutoClose
    private final Resources resources = new Resources();

    private Party server = Party.NAF;
    private Duration patience = HttpRules.IDLE_TIMEOUT;
    private int bodyRoom = HttpRules.MAX_BUFFERED_BYTES;
    private int connections = 100;
    private Optional<Listener> listener = Optional.empty();

    ListenerContractTest(boolean secure) {
        this.secure = secure;
    }

    static Stream<Arguments> refusals() {
        return Stream.of(
                arguments("GET / HTTP/1.1\r\n\r\n", 400, "Host"),
                arguments(head("GET /", "Host: y"), 400, "one Host header, not 2"),
                arguments("GET / HTTP/1.0\r\nHost: x\r\nHost: x\r\n\r\n", 400, "one Host header, not 2"),
                arguments("GET / HTTP/1.1\r\nHost:\r\n\r\n", 400, "the Host header"),
                arguments("GET / HTTP/1.1\r\nHost: a b\r\n\r\n", 400, "the Host header"),
                arguments("GET / HTTP/1.1\r\nHost: me@x\r\n\r\n", 400, "the Host header"),
                arguments("GET / HTTP/1.1\r\nHost: x:99999\r\n\r\n", 400, "the port"),
                arguments(head("GET http://y/"), 400, "names \"y\", but the Host header \"x\""),
                arguments(head("GET " + Headers.toWire("/é")), 400, "outside ASCII"),
                arguments(head("GET /\u00ff"), 400, "outside ASCII"),
                arguments(head("GET /a#b"), 400, "written as %23"),
                arguments(head("GET /a\\b"), 400, "written as %5C"),
                arguments(head("GET /%zz"), 400, "percent escape"),
                arguments(head("GET *"), 400, "must start with /"),
                arguments(head("GET /a\0b"), 400, "malformed"),
                arguments(
                        head("GET /", "Authorization: Digest a=1,", "b=2"),
                        400,
                        "malformed after its header Authorization"),
                arguments(head("GET /", "X : y"), 400, "malformed"),
                arguments(head("GET /", "X: a\rb"), 400, "malformed"),
                arguments(head("PUT /", "Content-Length: 1", "Content-Length: 2") + "ab", 400, "malformed"),
                arguments(head("PUT /", "Content-Length: -1"), 400, "malformed"),
                arguments(head("PUT /", "Content-Length: 5", CHUNKED) + "0\r\n\r\n", 400, "malformed"),
                arguments(head("PUT /", CHUNKED) + "zz\r\n", 400, "malformed"),
                arguments("PUT / HTTP/1.0\r\n" + CHUNKED + "\r\n\r\n0\r\n\r\n", 400, "Transfer-Encoding"),
                arguments(head("PUT /", "Transfer-Encoding: gzip, chunked") + "0\r\n\r\n", 501, "chunked"),
                arguments("\u0001\u0002\u0003", 400, "malformed"),
                arguments("GET / HTTP/2.0\r\nHost: x\r\n\r\n", 505, "HTTP/1.1"),
                arguments("GET /\r\n\r\n", 505, "HTTP/1.1"),
                arguments(head("GET /", "Expect: more"), 417, "100-continue"),
                arguments(head("GET /" + "y".repeat(17_000)), 414, "16384 bytes"),
                arguments(head("GET /", "X: " + "y".repeat(17_000)), 431, "16384 bytes"),
                arguments(head("PUT /", "Content-Length: 1048577", "Expect: 100-continue"), 413, "1048576 bytes"),
                arguments(head("PUT /", "Content-Length: 1048577") + "x".repeat(1048577), 413, "1048576 bytes"),
                arguments(head("PUT /", CHUNKED) + "100001\r\n" + "x".repeat(1048577), 413, "1048576 bytes"));
    }

    @ParameterizedTest(name = "{index}: {1} {2}")
    @MethodSource("refusals")
    void aRefusalNamesItsCauseAndIsTraced(String request, int status, String cause) {
        assertThat(exchange(request)).startsWith("HTTP/1.1 " + status).contains(CLOSE, cause);
        assertThat(served).isEmpty();
        assertThat(tracedAnswers()).singleElement().satisfies(event -> {
            assertThat(event.field(HttpDissector.STATUS)).hasValue(Integer.toString(status));
            assertThat(event.summary()).contains(cause);
            assertThat(event.link().secured()).isEqualTo(secure);
        });
    }

    @Test
    void whatWasReadOfARefusedRequestIsTracedWithoutItsPassword() {
        exchange(head("GET /a", "Authorization: Basic c2VjcmV0", "Accept: */*", "broken"));
        assertThat(events.get(0).summary()).isEqualTo("GET /a, as far as it was read");
        assertThat(events.get(0).bytes(false).toText()).contains("Host: x").doesNotContain("c2VjcmV0");
    }

    @Test
    void aRefusalIsNotMixedUpWithTheRequestBeforeIt() {
        assertThat(exchange(head("GET /a") + "\u0001")).containsSubsequence("HTTP/1.1 200", "HTTP/1.1 400");
        assertThat(events).map(TraceEvent::kind).map(Enum::name).containsExactly("REQUEST", "RESPONSE", "RESPONSE");
    }

    @Test
    void theKeyCenterKeepsToItsOwnStatusCodes() {
        server = Party.KEY_CENTER;
        assertThat(Stream.of("Content-Length: 1048577", "Expect: more", "X: " + "y".repeat(17_000)))
                .allSatisfy(
                        header -> assertThat(exchange(head("POST /", header))).startsWith("HTTP/1.1 400"));
    }

    @Test
    void targetsAndHeadersArriveAsTheyWereSent() {
        List<String> lines = List.of(
                "GET /a%2Fb?c",
                "GET /%C3%A9",
                "GET //a/../../b;c%00",
                "PUT /r[@id=\"a\"]?xmlns(cp=urn:x)",
                "GET http://X:1/a",
                "OPTIONS *",
                "CONNECT y:1");
        exchange(lines.stream()
                        .map(line -> head(line, "Authorization: abc", "Upgrade: h2c"))
                        .collect(joining())
                + head("GET /", "Authorization: ABC,\r\n two", CLOSE));
        assertThat(served)
                .map(request -> request.method() + " " + request.target())
                .startsWith(lines.toArray(String[]::new));
        assertThat(served)
                .flatMap(request -> request.headers().all("Authorization"))
                .endsWith("abc", "ABC, two");
    }

    @Test
    void aChunkedBodyGetsALengthAndItsTrailerIsNoHeader() {
        exchange(head("PUT /", CHUNKED, CLOSE) + "2\r\nab\r\n1;x=y\r\nc\r\n0\r\nX-3GPP-Asserted-Identity: x\r\n\r\n");
        assertThat(served.get(0).encode().toText()).isEqualTo(head("PUT /", CLOSE, "Content-Length: 3") + "abc");
    }

    @Test
    void http10NeedsNoHostAndClosesUnlessAskedNotTo() {
        assertThat(exchange("GET /a HTTP/1.0\r\nConnection: keep-alive\r\n\r\nGET /b HTTP/1.0\r\n\r\n"))
                .containsSubsequence("Connection: keep-alive", "/a\n", "/b\n");
    }

    @Test
    void headGetsNoBodyAndNoLengthIsMadeUp() {
        assertThat(exchange(head("HEAD /abc", CLOSE)))
                .contains("Content-Length: 5", "Date: ")
                .endsWith("\r\n\r\n");
        assertThat(exchange(head("HEAD /unsized", CLOSE)))
                .startsWith("HTTP/1.1 200")
                .doesNotContain("Content-Length");
    }

    @ParameterizedTest
    @ValueSource(ints = {204, 304})
    void aStatusWithoutABodyLeavesTheConnectionUsable(int status) {
        assertThat(exchange(head("GET /unsized?status=" + status) + head("GET /next", CLOSE)))
                .matches("HTTP/1.1 " + status + " .*\r\nDate: .*\r\n\r\nHTTP/1.1 200 (?s).*/next\n");
    }

    @Test
    void aClientThatWaitsIsToldToContinue() throws IOException {
        Socket socket = send(head("PUT /", "Content-Length: 1", "Expect: 100-continue", CLOSE));
        assertThat(new String(socket.getInputStream().readNBytes(25), ISO_8859_1))
                .isEqualTo("HTTP/1.1 100 Continue\r\n\r\n");
        socket.getOutputStream().write('x');
        assertThat(answers(socket)).startsWith("HTTP/1.1 200");
    }

    @Test
    void pipelinedRequestsAreAnsweredInOrder() {
        List<String> targets = IntStream.range(0, 200).mapToObj(n -> "/" + n).toList();
        String requests = targets.stream().map(target -> head("GET " + target)).collect(joining());
        assertThat(exchange(requests + head("HEAD /", CLOSE)).lines().filter(line -> line.startsWith("/")))
                .containsExactlyElementsOf(targets);
    }

    /** Inside TLS a client ends its half with close_notify, or with the bare end of the TCP stream. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aClientThatEndsItsHalfGetsItsAnswers(boolean belowTls) throws Exception {
        Socket tcp = connect();
        Socket socket = send(tcp, head("GET /hold") + head("GET /next"));
        (belowTls ? tcp : socket).shutdownOutput();
        held.poll(15, TimeUnit.SECONDS).complete(HttpResponse.text(200, "late"));
        assertThat(answers(socket)).containsSubsequence("late\n", "/next\n");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"GET /a", "GET / HTTP/1.1\r\nHo", "PUT / HTTP/1.1\r\nHost: x\r\nContent-Length: 2\r\n\r\nx"})
    void anUnfinishedRequestIsAnswered(String start) throws IOException {
        patience = Duration.ofMillis(500);
        Socket ending = send(start);
        ending.shutdownOutput();
        assertThat(answers(ending)).startsWith("HTTP/1.1 400").contains("cut short");
        assertThat(exchange(start)).startsWith("HTTP/1.1 408");
        assertThat(tracedAnswers()).hasSize(2);
    }

    @Test
    void aConnectionThatIsOnlyIdleEndsWithoutAnAnswer() {
        patience = Duration.ofMillis(500);
        assertThat(exchange(head("GET /a"))).endsWith("/a\n");
        assertThat(events).hasSize(2);
    }

    @Test
    void aConnectionThatBreaksInsideARequestIsTraced() throws IOException {
        Socket tcp = connect();
        // The answer to the first request shows that the second has arrived.
        assertThat(send(tcp, head("GET /a") + "GET /b HT").getInputStream().read())
                .isEqualTo('H');
        tcp.setSoLinger(true, 0);
        tcp.close();
        Patience.until(
                SOON,
                () -> assertThat(events)
                        .map(TraceEvent::summary)
                        .anyMatch(line -> line.contains("middle of a request") || line.contains("cut short")));
    }

    @Test
    void bodiesShareOneBudgetWhichComesBack() throws Exception {
        bodyRoom = 100;
        String small = head("PUT /", CLOSE, "Content-Length: 1") + "x";
        send(head("PUT /hold", "Content-Length: 100") + "x".repeat(100));
        CompletableFuture<HttpResponse> waiting = held.poll(15, TimeUnit.SECONDS);
        assertThat(exchange(small)).startsWith("HTTP/1.1 503");
        assertThat(tracedAnswers()).hasSize(1);
        assertThat(exchange(head("GET /", CLOSE))).startsWith("HTTP/1.1 200");

        waiting.complete(HttpResponse.empty(200));
        Patience.until(SOON, () -> assertThat(exchange(small)).startsWith("HTTP/1.1 200"));
    }

    @Test
    void anAbandonedBodyGivesItsRoomBack() throws IOException {
        bodyRoom = 100;
        Socket tcp = connect();
        Socket socket = send(tcp, head("PUT /", "Content-Length: 101", "Expect: 100-continue"));
        assertThat(socket.getInputStream().read()).isEqualTo('H');
        socket.getOutputStream().write(new byte[100]);
        tcp.setSoLinger(true, 0);
        tcp.close();
        Patience.until(SOON, () -> assertThat(events).isNotEmpty());
        Patience.until(
                SOON,
                () -> assertThat(exchange(head("PUT /", CLOSE, "Content-Length: 100") + "x".repeat(100)))
                        .startsWith("HTTP/1.1 200"));
    }

    @Test
    void aConnectionOverTheLimitIsTracedAndOutsideTlsAnswered() throws IOException {
        connections = 1;
        assertThat(send(head("GET /")).getInputStream().read()).isEqualTo('H');
        assertThat(answers(connect())).matches(secure ? "" : "(?s)HTTP/1.1 503.*limits.connections.*");
        assertThat(events).last().extracting(TraceEvent::summary).asString().contains("limits.connections");
    }

    @Test
    void aClientOfTheOtherListenerIsAnsweredInPlainText() throws IOException {
        Socket tcp = connect();
        tcp.getOutputStream().write((secure ? head("GET /") : "\u0016\u0003\u0001").getBytes(ISO_8859_1));
        assertThat(answers(tcp)).startsWith("HTTP/1.1 400").contains(secure ? "use https" : "malformed");
        assertThat(tracedAnswers()).hasSize(1);
    }

    @Test
    void anAbandonedHandshakeIsReportedButAProbeOfThePortIsNot() throws IOException {
        List<Evidence> evidence = new CopyOnWriteArrayList<>();
        trace.examineWith(evidence::add);
        for (String sent : List.of("", "\u0016\u0003")) {
            Socket tcp = connect();
            tcp.getOutputStream().write(sent.getBytes(ISO_8859_1));
            tcp.shutdownOutput();
            answers(tcp);
            assertThat(secure ? evidence : events).hasSize(sent.isEmpty() ? 0 : 1);
        }
    }

    @Test
    void aBusyPortIsNamedWithItsPurpose() {
        HostPort taken = address();
        assertThatThrownBy(() -> listen(taken)).hasMessageStartingWith("the test cannot listen on " + taken);
    }

    private CompletionStage<HttpResponse> serve(HttpRequest request, Optional<TlsSession> tls) {
        served.add(request);
        if (request.target().equals("/hold")) {
            CompletableFuture<HttpResponse> later = new CompletableFuture<>();
            held.add(later);
            return later;
        }
        if (request.target().startsWith("/unsized")) {
            int status = Integer.parseInt(request.queryParameter("status").orElse("200"));
            return completedFuture(new HttpResponse(status, Headers.NONE, Octets.EMPTY));
        }
        return completedFuture(HttpResponse.text(200, request.target()));
    }

    private List<TraceEvent> tracedAnswers() {
        return events.stream()
                .filter(event -> event.kind() == TraceEvent.Kind.RESPONSE)
                .toList();
    }

    private static String head(String methodAndTarget, String... headers) {
        return methodAndTarget + " HTTP/1.1\r\nHost: x\r\n"
                + Stream.of(headers).map(header -> header + "\r\n").collect(joining()) + "\r\n";
    }

    private HostPort address() {
        listener = listener.or(() -> Optional.of(listen(ANY_PORT)));
        return listener.orElseThrow().address();
    }

    private Listener listen(HostPort address) {
        Sockets sockets = resources.add(new Sockets(trace, new Limits(connections, 100)));
        HttpService service =
                new HttpService("the test", Optional.of(new Link(Party.ME, server, ReferencePoint.UA)), this::serve);
        Reception reception =
                new Reception(service, request -> service, trace, new Quota(100), new Quota(bodyRoom), patience);
        return resources.add(
                secure
                        ? HttpsListener.open(
                                address,
                                new ServerTls(CERTIFICATE, Optional.empty(), Optional.empty()),
                                reception,
                                sockets)
                        : new JettyListener(address, reception, sockets));
    }

    private Socket connect() throws IOException {
        Socket tcp = resources.add(
                new Socket(InetAddress.getLoopbackAddress(), address().port()));
        tcp.setSoTimeout((int) SOON.toMillis());
        tcp.setTcpNoDelay(true);
        return tcp;
    }

    private Socket send(String requests) throws IOException {
        return send(connect(), requests);
    }

    private Socket send(Socket tcp, String requests) throws IOException {
        Socket socket = secure ? TLS.createSocket(tcp, "server.test", tcp.getPort(), false) : tcp;
        socket.getOutputStream().write(requests.getBytes(ISO_8859_1));
        return socket;
    }

    /** All that the server says before it closes. */
    private static String answers(Socket socket) throws IOException {
        return new String(socket.getInputStream().readAllBytes(), ISO_8859_1);
    }

    private String exchange(String requests) {
        try {
            return answers(send(requests));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

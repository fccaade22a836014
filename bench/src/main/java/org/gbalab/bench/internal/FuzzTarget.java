package org.gbalab.bench.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.gbalab.actors.internal.Randomness;
import org.gbalab.lab.internal.Lazy;
import org.gbalab.load.internal.Population;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.http.Url;
import org.gbalab.net.internal.nbsp.Nbsp;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.gba.Iccid;
import org.gbalab.protocol.internal.Dissection;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.OctetReader;
import org.gbalab.protocol.internal.apdu.Authenticate;
import org.gbalab.protocol.internal.apdu.CardLink;
import org.gbalab.protocol.internal.apdu.LocalKeyAnswer;
import org.gbalab.protocol.internal.apdu.ResponseApdu;
import org.gbalab.protocol.internal.apdu.Tlv;
import org.gbalab.protocol.internal.diameter.Answer;
import org.gbalab.protocol.internal.diameter.Avps;
import org.gbalab.protocol.internal.diameter.CxUser;
import org.gbalab.protocol.internal.diameter.DiameterException;
import org.gbalab.protocol.internal.diameter.DiameterMessage;
import org.gbalab.protocol.internal.diameter.Identity;
import org.gbalab.protocol.internal.diameter.NafKeyRequest;
import org.gbalab.protocol.internal.diameter.NafKeys;
import org.gbalab.protocol.internal.diameter.RegistrationTermination;
import org.gbalab.protocol.internal.diameter.VectorAnswer;
import org.gbalab.protocol.internal.diameter.VectorRequest;
import org.gbalab.protocol.internal.digest.AkaNonce;
import org.gbalab.protocol.internal.digest.DigestChallenge;
import org.gbalab.protocol.internal.digest.DigestCredentials;
import org.gbalab.protocol.internal.digest.DigestParameters;
import org.gbalab.protocol.internal.files.Df;
import org.gbalab.protocol.internal.files.Fcp;
import org.gbalab.protocol.internal.files.PcscfAddress;
import org.gbalab.protocol.internal.http.Authority;
import org.gbalab.protocol.internal.http.HttpRequest;
import org.gbalab.protocol.internal.http.HttpResponse;
import org.gbalab.protocol.internal.http.RequestTarget;
import org.gbalab.protocol.internal.sip.Address;
import org.gbalab.protocol.internal.sip.PublicIdentity;
import org.gbalab.protocol.internal.sip.SipMessage;
import org.gbalab.protocol.internal.sip.SipParser;
import org.gbalab.protocol.internal.sip.SipRequest;
import org.gbalab.protocol.internal.subscriber.Plmn;
import org.gbalab.protocol.internal.subscriber.SubscriberData;
import org.gbalab.protocol.internal.xml.BootstrappingInfo;
import org.gbalab.protocol.internal.xml.FilterCriteria;
import org.gbalab.protocol.internal.xml.Guss;
import org.gbalab.protocol.internal.xml.ImsSubscription;
import org.gbalab.protocol.internal.xml.KeyRequest;
import org.gbalab.protocol.internal.xml.KeyResponse;
import org.gbalab.protocol.internal.xml.Uss;
import org.gbalab.protocol.internal.xml.XmlTime;
import org.gbalab.store.internal.PrivateFiles;
import org.gbalab.store.internal.TextFiles;
import org.gbalab.subscribers.internal.Enrolment;
import org.gbalab.testkit.internal.Shell;
import org.gbalab.trace.internal.Link;
import org.gbalab.trace.internal.Party;
import org.gbalab.trace.internal.ReferencePoint;
import org.gbalab.trace.internal.TraceEvent;
import org.gbalab.trace.internal.dissect.ApduDissector;
import org.gbalab.trace.internal.dissect.DiameterDissector;
import org.gbalab.trace.internal.dissect.HttpDissector;
import org.gbalab.trace.internal.dissect.NbspDissector;
import org.gbalab.trace.internal.dissect.SipDissector;
import org.gbalab.ue.internal.modem.AtAnswer;
import org.gbalab.uicc.internal.CardOrder;
import org.gbalab.uicc.internal.CardProfile;
import org.gbalab.uicc.internal.SimulatedCard;
import org.gbalab.uicc.internal.memory.CardMemory;

/** The parsers that we wrote, grouped by what they read. */
enum FuzzTarget {
    DIAMETER,
    SIP,
    /** Digest headers, URLs, addresses, and the dissector. Jetty and Netty read the framing. */
    HTTP,
    XML,
    /** A request for call settings: its method, target and body, each on a line. */
    XCAP,
    /** A card, given a series of APDUs that each have a length before them. */
    CARD,
    /** What a terminal reads from a card: TLVs, FCPs, answers, and every file's coding. */
    CARD_DATA,
    /** The JSON of Nbsp, and its dissector. */
    NBSP,
    /** A modem's answer to an AT command. */
    MODEM,
    SUBSCRIBER_FILE;

    static final Fields SUBSCRIBER = new Fields(Map.of("imsi", Shell.IMSI, "k", Shell.K, "opc", Shell.OPC, "gba", "u"));

    private static final Supplier<CardMemory> NEW_CARD = new Lazy<>(() -> CardProfile.builtIn(CardProfile.DEFAULT)
            .personalise(CardOrder.of(
                    Enrolment.subscriptionOf(SubscriberData.parse(SUBSCRIBER), Plmn.TEST)
                            .toData(),
                    "kc.lab.test")));
    private static final Supplier<Path> SCRATCH = new Lazy<>(() -> {
        Path folder = PrivateFiles.createTemporaryFolder();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> PrivateFiles.deleteFolder(folder)));
        return folder.resolve("subscribers");
    });

    private static final String FILTER_CRITERIA =
            "<?xml version='1.0'?><InitialFilterCriteria><Priority>1</Priority><TriggerPoint><ConditionTypeCNF>0</ConditionTypeCNF>"
                    + "<SPT><Group>0</Group><Method>INVITE</Method></SPT></TriggerPoint><ApplicationServer><ServerName>sip:{{ iFC_vars['mnc'] }}</ServerName></ApplicationServer></InitialFilterCriteria>";
    private static final Randomness RANDOMNESS = new Randomness();

    void feed(Octets input) {
        mayRefuse(() -> {
            switch (this) {
                case DIAMETER -> diameter(input);
                case SIP -> sip(input);
                case HTTP -> http(input);
                case XML ->
                    each(
                            input,
                            List.of(
                                    BootstrappingInfo::parse,
                                    Guss::parse,
                                    Uss::parseList,
                                    KeyRequest::parse,
                                    ImsSubscription::parse,
                                    body -> FilterCriteria.parse(body.toText(), "001", "001"),
                                    body -> KeyResponse.parse(body).expires(Instant.EPOCH)));
                case XCAP -> XcapFuzz.feed(input);
                case NBSP -> nbsp(input);
                case CARD -> card(input);
                case CARD_DATA -> cardData(input);
                case MODEM -> modem(input);
                case SUBSCRIBER_FILE -> subscriberFile(input);
            }
        });
    }

    /** The length is put right, since nothing else would get past the first check. */
    private static void diameter(Octets input) {
        mustTake(() -> DiameterMessage.refuseUnframed(input, new Identity("a", "b"), "no")
                .map(DiameterMessage::encode));
        Octets padded = Octets.join(input, Octets.repeat(0, Math.max(20 - input.length(), -input.length() & 3)));
        Octets raw = padded.overwrite(0, Octets.ofNumber((1 << 24) | padded.length(), 4));
        mustTake(() -> new TraceEvent(
                        Instant.EPOCH,
                        TraceEvent.Kind.REQUEST,
                        new Link(Party.BSF, Party.AUC, ReferencePoint.ZH),
                        raw,
                        DiameterDissector.describe(raw))
                .bytes(false));
        mustTake(() -> DiameterMessage.parseIntact(raw)
                .answer(new Identity("a", "b"), Answer.success(Avps.NONE))
                .encode());
        DiameterMessage message = DiameterMessage.parse(raw);
        each(
                message.avps(),
                List.of(
                        Identity::of,
                        VectorRequest::of,
                        VectorAnswer::of,
                        NafKeyRequest::of,
                        NafKeys::of,
                        CxUser::of,
                        RegistrationTermination::of,
                        avps -> Answer.of(message).toString()));
    }

    private static void nbsp(Octets input) {
        mustTake(() ->
                NbspDissector.request(HttpRequest.of("POST", "bsf", Nbsp.PATH).withBody(Nbsp.JSON, input)));
        mustTake(() -> NbspDissector.response(HttpResponse.of(200, Nbsp.JSON, input)));
        mustTake(() -> Nbsp.describe(HttpResponse.of(500, Nbsp.JSON, input)));
        each(input, List.of(Nbsp::parseRequest, body -> Nbsp.encode(Nbsp.parseKeys(body))));
    }

    private static void sip(Octets input) {
        mayRefuse(() -> SipParser.length(input));
        mustTake(() ->
                SipParser.salvage(input).map(request -> SipDissector.describeMalformed(request, "no", input, "UDP")));
        mustTake(() -> PublicIdentity.canonical(input.toText()));
        SipMessage message = SipParser.parse(input);
        mustTake(() -> SipDissector.describe(message, input, "UDP"));
        each(
                message,
                List.of(
                        SipMessage::transaction,
                        read -> read.values("Contact").stream()
                                .map(Address::parse)
                                .map(contact -> contact + Address.bare(contact.uri()))
                                .toList()));
        if (message instanceof SipRequest request) {
            SipRequest received = request.receivedFrom("192.0.2.1", 5060);
            mustTake(() -> received.refuse(400, "no").topVia().replyPort(5060)
                    + received.respond(200).encode().toHex());
            request.requireSound();
        }
    }

    private static void http(Octets input) {
        String text = new String(input.toArray(), ISO_8859_1);
        each(
                text,
                List.of(
                        Url::parse,
                        target -> RequestTarget.parse("GET", target),
                        target -> RequestTarget.parse("CONNECT", target),
                        Authority::parse,
                        HostPort::parse,
                        Octets::hex,
                        AkaNonce::parse,
                        XmlTime::parse,
                        Sqn::parse,
                        Iccid::parse,
                        PcscfAddress::parse));
        each(
                List.of(text),
                List.of(
                        DigestChallenge::findAll,
                        values -> DigestParameters.find(values).stream()
                                .map(DigestCredentials::of)
                                .map(DigestCredentials::toHeader)
                                .toList()));
        HttpRequest request = HttpRequest.of("GET", "host", "/").with("Authorization", text);
        mustTake(() -> HttpDissector.request(request, true) + ""
                + HttpDissector.response(request, HttpResponse.empty(401).with("WWW-Authenticate", text), true)
                + HttpDissector.response(request, HttpResponse.empty(200).with("Authentication-Info", text), true));
    }

    private static void card(Octets input) {
        CardLink card = new SimulatedCard(NEW_CARD.get(), RANDOMNESS, memory -> {}, () -> {});
        ApduDissector dissector = new ApduDissector();
        for (OctetReader series = new OctetReader("APDUs", input); series.remaining() > 0; ) {
            Octets command = series.lengthValue();
            mustTake(() -> dissector.command(command) + "" + dissector.response(card.transmit(command)));
        }
    }

    private static void cardData(Octets input) {
        each(
                input,
                List.of(
                        octets -> Tlv.parseAll(octets).toString(),
                        Fcp::parse,
                        ResponseApdu::parse,
                        LocalKeyAnswer::parse,
                        Authenticate::syncFailure,
                        octets -> Authenticate.success(octets, 1),
                        octets -> Fcp.parse(octets)
                                .security()
                                .flatMap(rule -> rule.resolve(1, reference -> Optional.empty()))
                                .toString()));
        Arrays.stream(Df.values())
                .flatMap(df -> df.files().stream())
                .forEach(ef -> mayRefuse(() -> ef.decode(input)
                        .ifPresent(
                                value -> mustTake(() -> value + "" + ef.coding().leftover(input)))));
    }

    private static void modem(Octets input) {
        AtAnswer.endingWithLast(new String(input.toArray(), ISO_8859_1).lines().toList())
                .ifPresent(answer -> each(
                        answer,
                        List.of(
                                AtAnswer::toString,
                                AtAnswer::sessionId,
                                AtAnswer::applications,
                                read -> read.responseApdu("+CGLA"))));
    }

    private static void subscriberFile(Octets input) {
        try {
            Population.read(
                    Files.write(SCRATCH.get(), input.toArray()), new Fields(Map.of()), Plmn.TEST, 100, note -> {});
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    List<Octets> seeds(List<TraceEvent> run) {
        Function<Set<ReferencePoint>, Stream<TraceEvent>> on = points -> run.stream()
                .filter(event ->
                        points.contains(event.point()) && !event.bytes(true).isEmpty());
        Function<TraceEvent, Octets> bytes = event -> event.bytes(true);
        Stream<String> values =
                run.stream().flatMap(event -> event.fields(true).stream()).map(Dissection.Field::value);
        return switch (this) {
            case DIAMETER ->
                on.apply(Set.of(ReferencePoint.ZH, ReferencePoint.ZN, ReferencePoint.CX))
                        .map(bytes)
                        .toList();
            case SIP -> on.apply(Set.of(ReferencePoint.GM)).map(bytes).toList();
            case HTTP ->
                Stream.concat(
                                values.filter(value -> value.startsWith("Digest ")),
                                Stream.of("https://[::1]:8443/a?b", "2030-01-01T00:00:00Z"))
                        .map(Octets::utf8)
                        .toList();
            case XML ->
                Stream.concat(
                                Stream.concat(values, Stream.of(FILTER_CRITERIA)),
                                on.apply(Set.of(ReferencePoint.UB, ReferencePoint.UA))
                                        .map(bytes)
                                        .map(Octets::toText))
                        .filter(text -> text.contains("<?xml"))
                        .map(text -> Octets.utf8(text.substring(text.indexOf("<?xml"))))
                        .toList();
            case CARD ->
                List.of(Octets.join(on.apply(Set.of(ReferencePoint.APDU))
                        .filter(event -> event.kind() == TraceEvent.Kind.REQUEST)
                        .map(bytes)
                        .map(Authenticate::lengthValues)
                        .toList()));
            case CARD_DATA ->
                on.apply(Set.of(ReferencePoint.APDU))
                        .filter(event -> event.kind() == TraceEvent.Kind.RESPONSE)
                        .map(bytes)
                        .map(answer -> answer.slice(0, answer.length() - 2))
                        .toList();
            case MODEM ->
                Stream.of(
                                "+CGLA: 4,\"9000\"\nOK",
                                "RING\n1\nOK",
                                "+CUAD: \"61094F07A0000000871004FFFF\"\nOK",
                                "+CME ERROR: 10")
                        .map(Octets::utf8)
                        .toList();
            case XCAP -> XcapFuzz.seeds();
            case NBSP ->
                on.apply(Set.of(ReferencePoint.NBSP))
                        .map(bytes)
                        .map(message -> message.slice(message.indexOf(Octets.utf8("{"), 0)))
                        .toList();
            case SUBSCRIBER_FILE -> samples();
        };
    }

    /** Those of the import's tests. */
    private static List<Octets> samples() {
        Path folder = Path.of(requireNonNull(System.getProperty("gbalab.jar")))
                .resolveSibling("../../subscribers/src/test/resources/subscribers");
        return Arrays.stream(requireNonNull(folder.toFile().listFiles()))
                .sorted()
                .map(file -> TextFiles.readBytes(file.toPath()))
                .toList();
    }

    private static <T> void each(T input, List<Function<T, ?>> readers) {
        readers.forEach(reader -> mayRefuse(() -> requireNonNull(reader.apply(input))));
    }

    private static void mayRefuse(Runnable reader) {
        try {
            reader.run();
        } catch (BadInputException | DiameterException refusal) {
            requireNonNull(refusal.getMessage(), "a refusal names its cause");
        }
    }

    /** For what runs where nobody could answer a refusal. */
    private static void mustTake(Supplier<?> reader) {
        try {
            requireNonNull(reader.get());
        } catch (BadInputException | DiameterException refusal) {
            throw new AssertionError("it refused what it has to take", refusal);
        }
    }
}

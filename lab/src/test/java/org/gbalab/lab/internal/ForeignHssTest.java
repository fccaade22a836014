package org.gbalab.lab.internal;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.gbalab.lab.internal.TestLab.KEYS;

import java.time.Duration;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.Listener;
import org.gbalab.net.internal.Resources;
import org.gbalab.net.internal.Sockets;
import org.gbalab.net.internal.diameter.Admission;
import org.gbalab.net.internal.diameter.DiameterHandler;
import org.gbalab.net.internal.diameter.DiameterServer;
import org.gbalab.net.internal.diameter.DiameterService;
import org.gbalab.net.internal.diameter.PeerSettings;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.Amf;
import org.gbalab.protocol.aka.Rand;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.gba.ApplicationPair;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.diameter.Answer;
import org.gbalab.protocol.internal.diameter.Avps;
import org.gbalab.protocol.internal.diameter.Command;
import org.gbalab.protocol.internal.diameter.Dictionary;
import org.gbalab.protocol.internal.diameter.Identity;
import org.gbalab.protocol.internal.diameter.Result;
import org.gbalab.protocol.internal.diameter.VectorAnswer;
import org.gbalab.protocol.internal.diameter.VectorRequest;
import org.gbalab.protocol.internal.xml.Guss;
import org.gbalab.trace.internal.Link;
import org.gbalab.trace.internal.Party;
import org.gbalab.trace.internal.ReferencePoint;
import org.gbalab.trace.internal.Trace;
import org.gbalab.ue.NafRequest;
import org.gbalab.ue.Outcome;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The BSF against stand-ins that behave as the sources of open HSSs do. None of those has been run. */
class ForeignHssTest {
    private static final String BSF = TestLab.IMPI.bsfName();

    @AutoClose
    private final Resources resources = new Resources();

    private final List<Avps> requests = new CopyOnWriteArrayList<>();
    private long sqn;

    @Test
    void overCxTheBsfSendsWhatCxNeedsAndHoldsTheGussItself() {
        TestLab lab = labWith(
                new CxHss().handlers(),
                Map.of("bsf.hss.interface", "cx", "bsf.guss", "[{ impi = \"*\", gba = u, macHash = sha256 }]"),
                Map.of("gba", "u", "macHash", "sha256", "cardSqn", "010000000000"));

        assertThat(lab.me()
                        .establishLocalKey(ApplicationPair.PLATFORM)
                        .orElseThrow()
                        .reused())
                .isFalse();
        assertThat(requests)
                .hasSize(4)
                .allSatisfy(request ->
                        assertThat(request.find(Dictionary.PUBLIC_IDENTITY)).contains(TestLab.IMPI.temporaryImpu()));
    }

    @ParameterizedTest
    @CsvSource({
        "sip:serving, sip:offered, sip:set, sip:serving",
        ", sip:offered, sip:set, sip:set",
        ", sip:offered, '', sip:offered",
        ",, '', sip:scscf.ims.mnc001.mcc001.3gppnetwork.org:6060"
    })
    void aBootstrappingOverCxLeavesCallsWithTheScscf(
            @Nullable String serving, @Nullable String offered, String setting, String stored) {
        CxHss hss = new CxHss();
        hss.server = Optional.ofNullable(serving);
        hss.offered = Optional.ofNullable(offered);
        TestLab lab =
                labWith(hss.handlers(), Map.of("bsf.hss.interface", "cx", "bsf.hss.server-name", setting), Map.of());
        String documents = "http://naf.lab.test/simservs.ngn.etsi.org/users/";

        assertThat(lab.me()
                        .fetch(NafRequest.get(documents + TestLab.IMPI.temporaryImpu() + "/simservs.xml"))
                        .orElseThrow()
                        .status())
                .isEqualTo(200);
        assertThat(hss.server).contains(stored);
    }

    @ParameterizedTest
    @CsvSource({"5012, 1", "3001, 2"})
    void noMarFollowsAUarThatFailsUnlessTheHssHasNoUar(int code, int sent) {
        TestLab lab = labWith(
                Map.of(
                        Command.CX_USER_AUTHORIZATION, request -> new Answer(new Result(code, false), Avps.NONE),
                        Command.CX_MULTIMEDIA_AUTH, request -> Answer.success(vector())),
                Map.of("bsf.hss.interface", "cx"),
                Map.of());

        assertThat(lab.me().bootstrap() instanceof Outcome.Done<?>).isEqualTo(sent == 2);
        assertThat(requests).hasSize(sent);
    }

    @Test
    void aNafThatDemandsAUssGetsNoneForASubscriberWithoutAGuss() {
        TestLab lab = labWith(
                Command.ZH_MULTIMEDIA_AUTH,
                Map.of("naf.require-uss", "true"),
                Map.of(),
                request -> Answer.success(vector()));

        assertThat(lab.me()
                        .fetch(NafRequest.get("http://naf.lab.test/whoami"))
                        .orElseThrow()
                        .status())
                .isEqualTo(403);
    }

    /** It links IMPI and IMPU only at a UAR, and stores the Server-Name of a MAR (TS 29.228 6.3.1 step 5). */
    private final class CxHss {
        volatile Optional<String> server = Optional.empty();
        volatile Optional<String> offered = Optional.empty();
        private boolean linked;

        Map<Command, Function<Avps, Answer>> handlers() {
            return Map.of(
                    Command.CX_USER_AUTHORIZATION, this::authorise, Command.CX_MULTIMEDIA_AUTH, this::authenticate);
        }

        private Answer authorise(Avps request) {
            request.require(Dictionary.VISITED_NETWORK_IDENTIFIER);
            linked = true;
            return new Answer(
                    server.isPresent() ? Result.SUBSEQUENT_REGISTRATION : Result.FIRST_REGISTRATION,
                    Avps.NONE
                            .plusIfPresent(Dictionary.SERVER_NAME, server)
                            .plusIfPresent(
                                    Dictionary.SERVER_CAPABILITIES,
                                    offered.map(name -> Avps.of(Dictionary.SERVER_NAME.of(name)))));
        }

        private Answer authenticate(Avps request) {
            if (!linked) {
                return new Answer(Result.IDENTITIES_DONT_MATCH, Avps.NONE);
            }
            server = Optional.of(request.require(Dictionary.SERVER_NAME));
            VectorRequest.of(request)
                    .resynchronisation()
                    .ifPresent(token -> sqn = KEYS.verify(token.rand(), token.auts())
                            .orElseThrow()
                            .value());
            return Answer.success(vector().plus(Dictionary.SIP_NUMBER_AUTH_ITEMS.of(1)));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "<guss xmlns='guss-schema-of-3gpp-gaa'><bsfInfo><uiccType>GBA</uiccType></bsfInfo><ussList/></guss>",
                "<guss><bsfInfo><uiccType/></bsfInfo><ussList><uss id='9' type='9'><Extension><keyChoice>ME_BASED_KEY</keyChoice></Extension></uss></ussList></guss>",
                "<guss><ussList><uss id='17' type='2'><uids><uid>sip:a@b</uid></uids></uss></ussList></guss>"
            })
    void keysComeFromTheImpiOfUbWhateverTheGussLooksLike(String guss) {
        TestLab lab = labWith(
                Command.ZH_MULTIMEDIA_AUTH,
                Map.of(),
                Map.of(),
                request -> Answer.success(vector().plusIfPresent(
                                Dictionary.GBA_USER_SEC_SETTINGS,
                                Optional.of(Octets.utf8(guss)).filter(xml -> !xml.isEmpty()))));
        assertThat(lab.me()
                        .fetch(NafRequest.get("http://naf.lab.test/whoami"))
                        .orElseThrow()
                        .body()
                        .toText())
                .contains(TestLab.IMPI.text())
                .contains(guss.contains("uid") ? "[\"sip:a@b\"]" : "[\"sip:" + TestLab.IMPI + "\"]");
    }

    @ParameterizedTest
    @CsvSource({"5001, true, 403 Forbidden: the HSS does not know", "5012, false, 503", "3004, false, 503"})
    void itsErrorsReachUb(int code, boolean experimental, String status) {
        TestLab lab = labWith(
                Command.ZH_MULTIMEDIA_AUTH,
                Map.of(),
                Map.of(),
                request -> new Answer(
                        new Result(code, experimental),
                        experimental ? Avps.of(Dictionary.RESULT_CODE.of(5012)) : Avps.NONE));
        assertThat(TestLab.failureOf(lab.me().bootstrap())).contains("the BSF answers " + status);
    }

    @Test
    void anHssThatIgnoresAutsIsNamed() {
        TestLab lab = labWith(
                Command.ZH_MULTIMEDIA_AUTH,
                Map.of(),
                Map.of("cardSqn", "010000000000"),
                request -> Answer.success(vector()));
        assertThat(TestLab.failureOf(lab.me().bootstrap())).contains("check that the HSS acts on AUTS");
    }

    /** SQN grows by 100, and User-Name is the bare IMSI. */
    private Avps vector() {
        sqn += 100;
        Avps answer = new VectorAnswer(
                        KEYS.vector(new Rand(Octets.ofNumber(sqn, 16)), new Sqn(sqn), Amf.DEFAULT),
                        Optional.of(Guss.NONE))
                .toZh(TestLab.IMPI);
        return new Avps(answer.raw(Dictionary.SIP_AUTH_DATA_ITEM)).plus(Dictionary.USER_NAME.of(TestLab.IMSI.digits()));
    }

    private TestLab labWith(
            Command command, Map<String, String> settings, Map<String, String> subscriber, Function<Avps, Answer> hss) {
        return labWith(Map.of(command, hss), settings, subscriber);
    }

    private TestLab labWith(
            Map<Command, Function<Avps, Answer>> hss, Map<String, String> settings, Map<String, String> subscriber) {
        Map<Command, DiameterHandler> handlers = new HashMap<>();
        hss.forEach((command, answer) -> handlers.put(command, (origin, request) -> {
            requests.add(request);
            return completedFuture(answer.apply(request));
        }));
        PeerSettings peer = new PeerSettings(
                new Identity("hss.example", "example"),
                hss.keySet().iterator().next().application(),
                new Link(Party.BSF, Party.AUC, ReferencePoint.ZH),
                Duration.ofMinutes(1),
                Duration.ofSeconds(5));
        Listener server = resources.add(new DiameterServer(
                new HostPort("127.0.0.1", 0),
                peer,
                new Admission(Set.of(BSF), Set.of(), Set.of("example"), Result.AUTHORIZATION_REJECTED),
                Optional.empty(),
                new DiameterService(handlers, (host, application) -> peer.link()),
                resources.add(new Sockets(new Trace(InstantSource.system())))));
        return resources.add(new TestLab(
                new Fields(settings)
                        .plus(Map.of("bsf.hss.address", server.address().toString(), "bsf.hss.realm", "example"))
                        .toMap(),
                subscriber));
    }
}

package org.gbalab.features.internal.steps;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.cucumber.java.en.Given;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.gbalab.actors.internal.trace.Link;
import org.gbalab.actors.internal.trace.Party;
import org.gbalab.actors.internal.trace.ReferencePoint;
import org.gbalab.actors.internal.trace.Trace;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.Listener;
import org.gbalab.net.internal.Sockets;
import org.gbalab.net.internal.diameter.Admission;
import org.gbalab.net.internal.diameter.DiameterHandler;
import org.gbalab.net.internal.diameter.DiameterServer;
import org.gbalab.net.internal.diameter.DiameterService;
import org.gbalab.net.internal.diameter.PeerSettings;
import org.gbalab.net.internal.http.HttpService;
import org.gbalab.net.internal.http.JettyListener;
import org.gbalab.protocol.internal.diameter.Answer;
import org.gbalab.protocol.internal.diameter.Avps;
import org.gbalab.protocol.internal.diameter.Command;
import org.gbalab.protocol.internal.diameter.Identity;
import org.gbalab.protocol.internal.diameter.Result;
import org.gbalab.protocol.internal.http.HttpResponse;

/** Small servers that stand where someone else's would. */
public final class StandInSteps {
    private static final HostPort ANY_PORT = new HostPort("127.0.0.1", 0);

    private final Scene scene;
    private final Trace unheard = new Trace(InstantSource.system());

    public StandInSteps(Scene scene) {
        this.scene = scene;
    }

    @Given("a BSF that answers every Zn request with {int}")
    public void refusingBsf(int code) {
        standInBsf((origin, request) -> completedFuture(new Answer(new Result(code, code / 100 == 54), Avps.NONE)));
    }

    @Given("a BSF that never answers a Zn request")
    public void silentBsf() {
        standInBsf((origin, request) -> new CompletableFuture<>());
    }

    private void standInBsf(DiameterHandler handler) {
        PeerSettings peer = new PeerSettings(
                new Identity("stand-in.lab.test", "lab.test"),
                Command.ZN_BOOTSTRAPPING_INFO.application(),
                new Link(Party.NAF, Party.BSF, ReferencePoint.ZN),
                Duration.ofMinutes(1),
                Duration.ofSeconds(5));
        Admission admission = new Admission(
                Set.of("naf.lab.test", "kc.lab.test"), Set.of(), Set.of("lab.test"), Result.NOT_AUTHORIZED);
        Listener bsf = scene.parts()
                .add(new DiameterServer(
                        ANY_PORT,
                        peer,
                        admission,
                        Optional.empty(),
                        DiameterService.of(Command.ZN_BOOTSTRAPPING_INFO, peer.link(), handler),
                        scene.parts().add(new Sockets(unheard))));
        scene.set("naf.bsf.address", bsf.address().toString());
        scene.set("key-center.bsf.address", bsf.address().toString());
    }

    @Given("the NAF protects a server that echoes each request")
    public void echoingUpstream() {
        HttpService echo = new HttpService(
                "the echo server",
                Optional.empty(),
                (request, tls) -> completedFuture(HttpResponse.of(200, "text/plain", request.encode())));
        scene.set(
                "naf.upstream",
                "http://"
                        + scene.parts()
                                .add(new JettyListener(ANY_PORT, echo, unheard))
                                .address());
    }
}

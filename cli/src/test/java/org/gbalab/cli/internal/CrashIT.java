package org.gbalab.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gbalab.protocol.Octets.hex;
import static org.gbalab.testkit.internal.Shell.ADD;
import static org.gbalab.testkit.internal.Shell.IMSI;

import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.gbalab.actors.internal.Futures;
import org.gbalab.actors.internal.trace.Link;
import org.gbalab.actors.internal.trace.Party;
import org.gbalab.actors.internal.trace.ReferencePoint;
import org.gbalab.actors.internal.trace.Trace;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.Sockets;
import org.gbalab.net.internal.diameter.Destination;
import org.gbalab.net.internal.diameter.DiameterClient;
import org.gbalab.net.internal.diameter.PeerSettings;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.Amf;
import org.gbalab.protocol.aka.AuthenticationVector;
import org.gbalab.protocol.aka.K;
import org.gbalab.protocol.aka.Milenage;
import org.gbalab.protocol.aka.Opc;
import org.gbalab.protocol.aka.Rand;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.apdu.Authenticate;
import org.gbalab.protocol.internal.diameter.Command;
import org.gbalab.protocol.internal.diameter.Identity;
import org.gbalab.protocol.internal.diameter.VectorAnswer;
import org.gbalab.protocol.internal.diameter.VectorRequest;
import org.gbalab.testkit.internal.Program;
import org.gbalab.testkit.internal.Shell;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What survives {@code kill -9}. */
class CrashIT {
    private static final Milenage KEYS = new Milenage(new K(hex(Shell.K)), new Opc(hex(Shell.OPC)));

    private final Shell shell;

    CrashIT(@TempDir Path folder) {
        shell = new Shell(folder);
    }

    @Test
    void theAucIssuesNoSqnTwice() {
        shell.run("gbalab " + ADD).succeeded();
        Impi impi = new Imsi(IMSI).impi(2);
        List<Long> issued = new CopyOnWriteArrayList<>();
        PeerSettings bsf = new PeerSettings(
                new Identity(impi.bsfName(), "lab.test"),
                Command.ZH_MULTIMEDIA_AUTH.application(),
                new Link(Party.BSF, Party.AUC, ReferencePoint.ZH),
                Duration.ofMinutes(1),
                Duration.ofSeconds(30));
        try (Sockets sockets = new Sockets(new Trace(InstantSource.system()));
                DiameterClient zh = new DiameterClient(
                        bsf,
                        new Destination(
                                () -> List.of(HostPort.parse(shell.endpoint("zh"))),
                                "lab.test",
                                Optional.empty(),
                                Optional.empty()),
                        sockets)) {
            for (int round = 0; round < 4; round++) {
                List<CompletionStage<Boolean>> requests;
                try (Program unused = shell.up("auc --any-ports --set auc.sqn-reserve=7")) {
                    Supplier<CompletionStage<Boolean>> request = () -> zh.ask(
                                    Command.ZH_MULTIMEDIA_AUTH,
                                    new VectorRequest(impi, Optional.empty(), Optional.empty()).toZh())
                            .thenApply(answer -> issued.add(
                                    seq(VectorAnswer.of(answer.avps()).vector())));
                    Futures.await(request.get());
                    requests = Stream.generate(request).limit(1000).toList();
                    Futures.await(requests.get(50));
                }
                requests.forEach(request -> Futures.await(request.exceptionally(killed -> false)));
            }
        }
        assertThat(issued).hasSizeGreaterThan(200).doesNotHaveDuplicates();
        assertThat(Sqn.parse(shell.run("gbalab subscriber show --json " + IMSI)
                                .json()
                                .get("sqn")
                                .asText())
                        .seq())
                .isGreaterThan(Collections.max(issued));
    }

    @Test
    void aCardRevivesNoSqnRefundsNoTryAndHasOneHolder() {
        shell.run("gbalab " + ADD).succeeded();
        Rand rand = new Rand(Octets.repeat(1, 16));
        String commands = "00a4040c07a0000000871004\n0020000a083030303030303030\n"
                + Authenticate.aka(
                                rand,
                                KEYS.vector(rand, Sqn.of(1, 0), Amf.DEFAULT).autn())
                        .encode() + "\n";
        try (Program card = shell.start("gbalab card apdu --imsi " + IMSI)) {
            assertThat(card.type(commands).await("61")).isEqualTo("9000\n63c2\n612c\n");
            assertThat(shell.run("gbalab card apdu --imsi " + IMSI).err()).contains("in use");
        }
        assertThat(shell.feed(commands, "gbalab card apdu --imsi " + IMSI).succeeded())
                .as("one try fewer, and the 16 bytes of AUTS")
                .isEqualTo("9000\n63c1\n6110\n");
    }

    private static long seq(AuthenticationVector vector) {
        return Sqn.of(vector.autn().concealedSqn().xor(KEYS.f2345(vector.rand()).ak()))
                .seq();
    }
}

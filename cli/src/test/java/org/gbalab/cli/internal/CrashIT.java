package org.gbalab.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gbalab.protocol.Octets.hex;
import static org.gbalab.testkit.internal.Shell.ADD;
import static org.gbalab.testkit.internal.Shell.IMSI;

import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.gbalab.actors.internal.Futures;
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
import org.gbalab.protocol.internal.diameter.Answer;
import org.gbalab.protocol.internal.diameter.Command;
import org.gbalab.protocol.internal.diameter.Identity;
import org.gbalab.protocol.internal.diameter.Result;
import org.gbalab.protocol.internal.diameter.VectorAnswer;
import org.gbalab.protocol.internal.diameter.VectorRequest;
import org.gbalab.testkit.internal.Program;
import org.gbalab.testkit.internal.Shell;
import org.gbalab.testkit.internal.Tools;
import org.gbalab.trace.internal.Link;
import org.gbalab.trace.internal.Party;
import org.gbalab.trace.internal.ReferencePoint;
import org.gbalab.trace.internal.Trace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What survives {@code kill -9} and a full disk. */
class CrashIT {
    private static final Milenage KEYS = new Milenage(new K(hex(Shell.K)), new Opc(hex(Shell.OPC)));

    private final Shell shell;

    CrashIT(@TempDir Path folder) {
        shell = new Shell(folder);
    }

    @Test
    void theAucIssuesNoSqnTwice() {
        InProcess.run(shell.folder(), ADD).succeeded();
        Impi impi = new Imsi(IMSI).impi(2);
        List<Long> issued = new CopyOnWriteArrayList<>();
        try (Sockets sockets = new Sockets(new Trace(InstantSource.system()));
                DiameterClient zh = zh(impi, () -> HostPort.parse(shell.endpoint("zh")), sockets)) {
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
        assertThat(Sqn.parse(InProcess.run(shell.folder(), "subscriber show --json " + IMSI)
                                .json()
                                .get("sqn")
                                .asText())
                        .seq())
                .isGreaterThan(Collections.max(issued));
    }

    @Test
    void aCardRevivesNoSqnRefundsNoTryAndHasOneHolder() {
        InProcess.run(shell.folder(), ADD).succeeded();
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

    @Test
    void aFullDiskStopsTheVectorsAndRepeatsNoSqn() {
        Impi impi = new Imsi(IMSI).impi(2);
        Tools.requireThat(shell.run("unshare -m true").code() == 0, "only root can mount a small disk");
        Shell small = new Shell(
                shell.folder(),
                List.of(
                        "unshare",
                        "-m",
                        "sh",
                        "-ec",
                        "mkdir lab-data; mount -t tmpfs -o size=8m none lab-data; exec \"$@\"",
                        "sh"));
        try (Program auc = small.up("auc --any-ports --set auc.sqn-reserve=1 ");
                Sockets sockets = new Sockets(new Trace(InstantSource.system()))) {
            Shell inside = shell.behind("nsenter -m -w -t " + auc.pid());
            inside.run("gbalab " + ADD).succeeded();
            HostPort address = HostPort.parse(
                    inside.run("cat lab-data/endpoints.json").json().get("zh").asText());
            try (DiameterClient zh = zh(impi, () -> address, sockets)) {
                Supplier<Answer> ask = () -> Futures.await(zh.ask(
                        Command.ZH_MULTIMEDIA_AUTH,
                        new VectorRequest(impi, Optional.empty(), Optional.empty()).toZh()));
                List<Answer> answers =
                        new ArrayList<>(Stream.generate(ask).limit(5).toList());
                inside.run("dd if=/dev/zero of=lab-data/filler bs=4k");
                answers.addAll(Stream.generate(ask).limit(20).toList());
                assertThat(answers.get(24).result()).isEqualTo(Result.UNABLE_TO_COMPLY);
                inside.run("rm lab-data/filler").succeeded();
                answers.addAll(Stream.generate(ask).limit(5).toList());

                assertThat(answers)
                        .filteredOn(answer -> answer.result().isSuccess())
                        .map(answer -> seq(VectorAnswer.of(answer.avps()).vector()))
                        .hasSizeGreaterThanOrEqualTo(10)
                        .isSorted()
                        .doesNotHaveDuplicates();
                assertThat(auc.stop().err()).contains("the disk is full");
            }
        }
    }

    private static DiameterClient zh(Impi impi, Supplier<HostPort> address, Sockets sockets) {
        PeerSettings bsf = new PeerSettings(
                new Identity(impi.bsfName(), "lab.test"),
                Command.ZH_MULTIMEDIA_AUTH.application(),
                new Link(Party.BSF, Party.AUC, ReferencePoint.ZH),
                Duration.ofMinutes(1),
                Duration.ofSeconds(30));
        return new DiameterClient(
                bsf,
                new Destination(() -> List.of(address.get()), "lab.test", Optional.empty(), Optional.empty()),
                sockets);
    }

    private static long seq(AuthenticationVector vector) {
        return Sqn.of(vector.autn().concealedSqn().xor(KEYS.f2345(vector.rand()).ak()))
                .seq();
    }
}

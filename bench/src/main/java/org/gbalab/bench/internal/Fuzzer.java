package org.gbalab.bench.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.lab.internal.Nodes;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.gba.ApplicationPair;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.Hash;
import org.gbalab.protocol.internal.Text;
import org.gbalab.trace.internal.TraceEvent;
import org.gbalab.ue.NafRequest;

/** Jazzer's way into each parser. A parser may refuse its input; any other exception is a finding. */
public final class Fuzzer {
    private static Optional<FuzzTarget> target = Optional.empty();

    private Fuzzer() {}

    public static void fuzzerInitialize(String[] arguments) {
        target = Optional.of(Text.choice(FuzzTarget.class, arguments[0]));
    }

    public static void fuzzerTestOneInput(byte[] input) {
        target.orElseThrow().feed(Octets.copyOf(input));
    }

    /** Gives each target a folder of real messages, from one run of every flow, and prints the targets' names. */
    static int writeSeeds(Path folder) throws IOException {
        List<TraceEvent> events = sampleRun();
        for (FuzzTarget each : FuzzTarget.values()) {
            Path corpus = Files.createDirectories(folder.resolve(Text.label(each)));
            for (Octets seed : each.seeds(events)) {
                Files.write(corpus.resolve(Hash.SHA_1.of(seed).toHex()), seed.toArray());
            }
            System.out.println(Text.label(each));
        }
        return 0;
    }

    static List<TraceEvent> sampleRun() {
        try (LabRuntime lab =
                LabRuntime.throwAway(Map.of("listen.nbsp", "127.0.0.1:0", "naf.bsf.interface", "nbsp"), Set.of())) {
            List<TraceEvent> events = lab.context().runtime().trace().record();
            lab.network().start(Nodes.network());
            lab.administer(administration -> administration.add(FuzzTarget.SUBSCRIBER));
            lab.withUe(
                    FuzzTarget.SUBSCRIBER.required("imsi", Imsi::new),
                    ue -> ue.register(Duration.ofHours(1))
                            .flatMap(done -> ue.establishLocalKey(ApplicationPair.PLATFORM))
                            .flatMap(done -> ue.fetch(NafRequest.get("http://naf.lab.test/whoami")))
                            .orElseThrow());
            return List.copyOf(events);
        }
    }
}

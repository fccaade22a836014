package org.gbalab.bench.internal;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicInteger;
import org.gbalab.actors.internal.Futures;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.net.internal.Resources;
import org.gbalab.net.internal.context.NodeContext;
import org.gbalab.net.internal.diameter.DiameterClient;
import org.gbalab.net.internal.diameter.DiameterNode;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.NafId;
import org.gbalab.protocol.gba.NafKey;
import org.gbalab.protocol.gba.UaProtocol;
import org.gbalab.protocol.internal.diameter.Command;
import org.gbalab.protocol.internal.diameter.NafKeyRequest;
import org.gbalab.protocol.internal.diameter.NafKeys;
import org.gbalab.protocol.internal.diameter.Result;
import org.gbalab.testkit.internal.Patience;
import org.gbalab.trace.internal.Link;
import org.gbalab.trace.internal.Party;
import org.gbalab.trace.internal.ReferencePoint;

/** A NAF that asks the BSFs for the B-TIDs that UEs were given, with the lab's own client. The answers go into the history. */
@SuppressWarnings("FutureReturnValueIgnored") // Closing the executor ends the probe.
final class ZnWitness implements AutoCloseable {
    static final NafId NAF = NafId.of("naf.lab.test", UaProtocol.HTTP_DIGEST);

    private static final Command BIR = Command.ZN_BOOTSTRAPPING_INFO;
    private static final Duration BETWEEN_PROBES = Duration.ofMillis(40);
    private static final int AT_A_TIME = 8;

    private final History history;
    private final Resources clients = new Resources();
    private final DiameterClient probe;
    private final DiameterClient auditor;
    private final ScheduledExecutorService prober = Executors.newSingleThreadScheduledExecutor();
    private final Set<Btid> unknown = ConcurrentHashMap.newKeySet();

    ZnWitness(LabRuntime lab, History history) {
        this.history = history;
        // The probe must find a silent member by itself.
        probe = connect(lab.context());
        auditor = connect(lab.context());
    }

    private DiameterClient connect(NodeContext context) {
        DiameterClient client = clients.add(new DiameterNode(context, "naf", NAF.fqdn())
                .client(
                        context.settings().section("naf.bsf"),
                        "zn",
                        BIR.application(),
                        new Link(Party.NAF, Party.BSF, ReferencePoint.ZN)));
        Futures.await(client.start());
        return client;
    }

    /** One request at a time, for each UE's latest B-TID in turn. So any request that is held up shows as a gap. */
    void keepProbing() {
        AtomicInteger turn = new AtomicInteger();
        Runnable once = () -> {
            List<Btid> latest = history.latestBtids();
            Btid btid = latest.get(turn.getAndIncrement() % latest.size());
            long began = history.now();
            ask(probe, btid)
                    .thenAccept(key -> history.answer(History.Kind.PROBED, btid, began, key))
                    .exceptionally(unanswered -> null)
                    .join();
        };
        prober.scheduleWithFixedDelay(once, 0, BETWEEN_PROBES.toMillis(), MILLISECONDS);
    }

    void askForTheLatest() {
        askFor(history.latestBtids());
    }

    void askForAll() {
        long began = history.now();
        int count = askFor(history.everyBtid());
        history.add(History.Kind.AUDITED, Map.of("began", Long.toString(began), "count", Integer.toString(count)));
    }

    /** Gives how many were answered. One that gets neither a key nor "unknown" is asked for again. */
    private int askFor(List<Btid> btids) {
        Set<Btid> answered = ConcurrentHashMap.newKeySet();
        for (int from = 0; from < btids.size(); from += AT_A_TIME) {
            List<Btid> some = btids.subList(from, Math.min(btids.size(), from + AT_A_TIME));
            Patience.until(() -> CompletableFuture.allOf(some.stream()
                            .filter(btid -> !answered.contains(btid))
                            .map(btid -> audit(btid).thenRun(() -> answered.add(btid)))
                            .toArray(CompletableFuture<?>[]::new))
                    .join());
        }
        return answered.size();
    }

    private CompletableFuture<Void> audit(Btid btid) {
        long began = history.now();
        return ask(auditor, btid).thenAccept(key -> {
            if (key.isPresent() || unknown.add(btid)) {
                history.answer(History.Kind.ASKED, btid, began, key);
            }
        });
    }

    /** Empty if the BSF does not know the B-TID. Any other refusal is a failure. */
    private static CompletableFuture<Optional<NafKey>> ask(DiameterClient client, Btid btid) {
        return client.ask(BIR, new NafKeyRequest(btid, NAF, false, List.of()).toAvps())
                .thenApply(answer -> {
                    if (answer.result().isSuccess()) {
                        return Optional.of(NafKeys.of(answer.avps()).meKey());
                    }
                    if (answer.result().equals(Result.BTID_INVALID)) {
                        return Optional.<NafKey>empty();
                    }
                    throw new LabException("Zn answers " + answer);
                })
                .toCompletableFuture();
    }

    @Override
    public void close() {
        prober.shutdown();
        Patience.until(() -> assertThat(prober.isTerminated()).isTrue());
        clients.close();
    }
}

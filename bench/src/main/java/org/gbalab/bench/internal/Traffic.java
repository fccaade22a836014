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
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.gbalab.lab.internal.LabInit;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.Resources;
import org.gbalab.net.internal.diameter.Destination;
import org.gbalab.net.internal.diameter.DiameterClient;
import org.gbalab.net.internal.diameter.PeerSettings;
import org.gbalab.protocol.gba.ApplicationPair;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.gba.TerminalId;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.apdu.CardLink;
import org.gbalab.protocol.internal.diameter.Command;
import org.gbalab.protocol.internal.diameter.Identity;
import org.gbalab.protocol.internal.diameter.VectorAnswer;
import org.gbalab.protocol.internal.diameter.VectorRequest;
import org.gbalab.protocol.internal.subscriber.Attributes;
import org.gbalab.protocol.internal.subscriber.SubscriberData;
import org.gbalab.subscribers.internal.Intake;
import org.gbalab.subscribers.internal.IntakeRow;
import org.gbalab.testkit.internal.Patience;
import org.gbalab.trace.internal.Link;
import org.gbalab.trace.internal.Party;
import org.gbalab.trace.internal.ReferencePoint;
import org.gbalab.ue.LocalKey;
import org.gbalab.ue.Outcome;
import org.gbalab.ue.internal.Me;
import org.gbalab.uicc.internal.SimulatedCard;

/** The clients of a fault run. All that they see goes into the history. */
@SuppressWarnings("FutureReturnValueIgnored") // Closing the executor ends the tasks.
final class Traffic implements AutoCloseable {
    static final Duration PERIOD = Duration.ofSeconds(20);
    private static final Duration AFTER_FAILURE = Duration.ofSeconds(3);

    private final LabRuntime lab;
    private final History history;
    private final Resources clients = new Resources();
    private final AtomicLong provisioning = new AtomicLong();
    private final AtomicLong subscribers = new AtomicLong();
    private final Map<Imsi, Long> lastSuccessBegan = new ConcurrentHashMap<>();

    private final Map<Imsi, Long> waiting = new ConcurrentHashMap<>();
    private final Set<Imsi> failing = ConcurrentHashMap.newKeySet();

    /** Enough threads for every UE to wait for a dead member at once. */
    private final ScheduledExecutorService threads = Executors.newScheduledThreadPool(400);

    Traffic(LabRuntime lab, History history) {
        this.lab = lab;
        this.history = history;
    }

    /** New subscribers, each with keys of its own. */
    List<Imsi> provision(int count) {
        return provision(count, UnaryOperator.identity());
    }

    List<Imsi> provision(int count, UnaryOperator<SubscriberData> change) {
        List<SubscriberData> rows = Stream.generate(() -> LabInit.randomSubscriber(
                        new Imsi("001012000000000").plus(subscribers.incrementAndGet()),
                        GbaMode.U,
                        lab.context().runtime().randomness()))
                .map(change)
                .limit(count)
                .toList();
        lab.administer(administration -> {
            try (Intake intake = administration.intake(new Fields(Map.of()))) {
                intake.stage(rows.stream().map(IntakeRow::of).toList());
                return intake.commit();
            }
        });
        rows.forEach(row -> history.add(History.Kind.ADDED, row.toTextWithSecrets()));
        return rows.stream().map(row -> row.get(Attributes.IMSI)).toList();
    }

    /** One subscriber after another. Only those that were acknowledged have to be there in the end. */
    void keepProvisioning(Duration pause) {
        threads.scheduleWithFixedDelay(
                () -> CompletableFuture.runAsync(() -> provision(1), Runnable::run), 0, pause.toMillis(), MILLISECONDS);
    }

    /** Adds one subscriber after another, for as long as that goes well and {@link #provisionNoMore} is not called. */
    void provisionUntilItFails() {
        long mine = provisioning.incrementAndGet();
        threads.submit(() -> {
            while (provisioning.get() == mine) {
                provision(1);
            }
        });
    }

    /** The one that is under way goes on. */
    void provisionNoMore() {
        provisioning.incrementAndGet();
    }

    /** Asks one AuC for these subscribers' vectors in turn, so many at a time. */
    void keepAsking(Supplier<HostPort> auc, List<Imsi> imsis, int atATime, Duration pause) {
        Command mar = Command.ZH_MULTIMEDIA_AUTH;
        DiameterClient zh = clients.add(new DiameterClient(
                new PeerSettings(
                        new Identity(lab.context().settings().text("bsf.name"), "lab.test"),
                        mar.application(),
                        new Link(Party.BSF, Party.AUC, ReferencePoint.ZH),
                        Duration.ofSeconds(30),
                        Duration.ofSeconds(2)),
                new Destination(() -> List.of(auc.get()), "lab.test", Optional.empty(), Optional.empty()),
                lab.context().sockets()));
        AtomicInteger turn = new AtomicInteger();
        Supplier<CompletableFuture<?>> ask = () -> {
            Imsi imsi = imsis.get(turn.getAndIncrement() % imsis.size());
            return zh.ask(mar, new VectorRequest(imsi.impi(2), Optional.empty(), Optional.empty()).toZh())
                    .thenApply(answer -> VectorAnswer.of(answer.avps()).vector())
                    .thenAccept(vector -> history.challenge(imsi, vector.rand(), vector.autn()))
                    .exceptionally(refused -> null)
                    .toCompletableFuture();
        };
        threads.scheduleWithFixedDelay(
                () -> Stream.generate(ask).limit(atATime).toList().forEach(CompletableFuture::join),
                0,
                pause.toMillis(),
                MILLISECONDS);
    }

    /** One after another, which also warms the JVMs up. */
    void establishOnce(List<Imsi> imsis) {
        imsis.forEach(imsi -> {
            Me me = meOf(imsi);
            Patience.until(() -> assertThat(establishes(imsi, me)).isTrue());
        });
    }

    /** Each UE bootstraps and establishes a new Ks_local, again and again. They start one after another. */
    void keepEstablishing(List<Imsi> imsis) {
        for (int i = 0; i < imsis.size(); i++) {
            Imsi imsi = imsis.get(i);
            Me me = meOf(imsi);
            lastSuccessBegan.put(imsi, -1L);
            long offset = PERIOD.toMillis() * i / imsis.size();
            long slot = history.now() + offset;
            threads.schedule(() -> keepEstablishing(imsi, me, slot), offset, MILLISECONDS);
        }
    }

    private Me meOf(Imsi imsi) {
        CardLink card = new SimulatedCard(
                lab.cards().find(imsi).orElseThrow(), lab.context().runtime().randomness(), memory -> {}, () -> {});
        return new Me(lab.meModel(), TerminalId.ofImei(LabRuntime.imeiFor(imsi)), new TappedCard(card, imsi, history));
    }

    /** Each keeps its slot in the period, or else those that one fault held up would come in a crowd ever after. */
    private void keepEstablishing(Imsi imsi, Me me, long slot) {
        long pause = establishes(imsi, me)
                ? Math.floorMod(slot - history.now(), PERIOD.toMillis())
                : AFTER_FAILURE.toMillis();
        threads.schedule(() -> keepEstablishing(imsi, me, slot), pause, MILLISECONDS);
    }

    private boolean establishes(Imsi imsi, Me me) {
        long began = history.now();
        history.add(History.Kind.BEGUN, Map.of("imsi", imsi.digits()));
        waiting.putIfAbsent(imsi, began);
        Outcome<LocalKey> outcome = me.renewLocalKey(ApplicationPair.PLATFORM);
        if (outcome instanceof Outcome.Failed<LocalKey> failed) {
            history.add(
                    History.Kind.FAILED,
                    Map.of("imsi", imsi.digits(), "began", Long.toString(began), "why", failed.message()));
            failing.add(imsi);
            return false;
        }
        history.key(imsi, began, outcome.orElseThrow());
        lastSuccessBegan.replace(imsi, began);
        failing.remove(imsi);
        waiting.remove(imsi);
        return true;
    }

    void awaitAFailure() {
        Patience.until(() -> assertThat(failing).isNotEmpty());
    }

    /** Until a UE has succeeded in an attempt that began after this call, and none from before still waits for a key. */
    void awaitCalm() {
        long now = history.now();
        Patience.until(() -> assertThat(waiting.values().stream().allMatch(began -> began > now)
                        && lastSuccessBegan.values().stream().anyMatch(began -> began > now))
                .as("calm")
                .isTrue());
    }

    /** Until every UE has succeeded in an attempt that began at {@code time} or later. */
    void awaitEveryUeSince(long time) {
        Patience.until(() -> assertThat(lastSuccessBegan.values().stream()
                        .filter(began -> began < time)
                        .count())
                .as("UEs without a success")
                .isZero());
    }

    /** Lets what is under way finish, and starts nothing more. */
    @Override
    public void close() {
        ((ScheduledThreadPoolExecutor) threads).setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
        threads.shutdown();
        Patience.until(() -> assertThat(threads.isTerminated()).isTrue());
        clients.close();
    }
}

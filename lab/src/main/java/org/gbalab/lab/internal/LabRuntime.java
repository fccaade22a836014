package org.gbalab.lab.internal;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gbalab.actors.internal.Futures;
import org.gbalab.actors.internal.Randomness;
import org.gbalab.actors.internal.Settings;
import org.gbalab.actors.internal.cluster.Membership;
import org.gbalab.actors.internal.runtime.ActorRuntime;
import org.gbalab.auc.internal.Subscription;
import org.gbalab.diagnosis.internal.Diagnosis;
import org.gbalab.diagnosis.internal.KnownKeys;
import org.gbalab.net.internal.Limits;
import org.gbalab.net.internal.Resources;
import org.gbalab.net.internal.Sockets;
import org.gbalab.net.internal.context.NodeContext;
import org.gbalab.net.internal.node.NodeType;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.gba.TerminalId;
import org.gbalab.protocol.internal.apdu.CardLink;
import org.gbalab.store.internal.PrivateFiles;
import org.gbalab.subscribers.internal.Administration;
import org.gbalab.trace.internal.view.RecentEvents;
import org.gbalab.ue.Ue;
import org.gbalab.ue.internal.CardSlot;
import org.gbalab.ue.internal.Me;
import org.gbalab.ue.internal.MeModel;
import org.gbalab.ue.internal.TerminalStore;
import org.gbalab.ue.internal.card.PinPad;
import org.gbalab.uicc.internal.CardActor;
import org.gbalab.uicc.internal.CardStore;

/** One process's part in a lab: the nodes that it runs, and the MEs and cards that it drives. */
public final class LabRuntime implements AutoCloseable {
    /** Settings that tie a process to others, which a throw-away lab must not follow. */
    private static final Pattern OF_A_LASTING_LAB = Pattern.compile("(endpoints|cluster|(auc|bsf)\\.database)\\..*");

    private final String id = UUID.randomUUID().toString();
    private final LabFolder folder;
    private final Resources resources;
    private final NodeContext context;
    private final Network network;
    private final Diagnosis diagnosis;
    private final Supplier<MeModel> meModel = new Lazy<>(() -> new MeModel(context()));
    private final Supplier<CardStore> cards;
    private final Supplier<TerminalStore> terminals;

    private final Supplier<RecentEvents> recentEvents =
            new Lazy<>(() -> RecentEvents.of(context().runtime().trace()::listen));

    /** A lab folder that stays. No node runs until {@link #network} starts it. */
    public static LabRuntime open(LabFolder folder, Settings settings) {
        return Resources.open(resources -> new LabRuntime(resources, folder, folder, settings, Optional.empty()));
    }

    /** The same for a process that is going to run these nodes, and so joins their cluster if the settings name one. */
    static LabRuntime serve(LabFolder folder, Settings settings, Collection<NodeType> nodes) {
        return Resources.open(resources ->
                new LabRuntime(resources, folder, folder, settings, Clustering.membership(folder, settings, nodes)));
    }

    /** The same, but the terminals start with no keys, and keep none. */
    public static LabRuntime openWithFreshTerminals(LabFolder folder, Settings settings) {
        return Resources.open(
                resources -> new LabRuntime(resources, folder, temporaryFolder(resources), settings, Optional.empty()));
    }

    private static LabFolder temporaryFolder(Resources resources) {
        LabFolder folder = new LabFolder(PrivateFiles.createTemporaryFolder());
        resources.onClose(() -> PrivateFiles.deleteFolder(folder.path()));
        return folder;
    }

    /** A lab on free ports, in a folder that goes when it is closed. */
    public static LabRuntime throwAway(Map<String, String> overrides, Collection<NodeType> nodes) {
        return Resources.open(resources -> {
            LabFolder folder = temporaryFolder(resources);
            Map<String, String> own = new LinkedHashMap<>(overrides);
            own.keySet().removeIf(OF_A_LASTING_LAB.asMatchPredicate());
            Settings settings = LabSettings.read(folder, own, true);
            // Most of a short run is start-up, so the folder is filled while the actor system starts.
            CompletableFuture<Void> filled = CompletableFuture.runAsync(() -> {
                Randomness randomness = new Randomness();
                PrivateFiles.write(folder.adminToken(), randomness.next(32).toHex());
                new FolderPki(folder).createIfMissing(settings, randomness);
                folder.openCards().close();
            });
            LabRuntime lab = new LabRuntime(resources, folder, folder, settings, Optional.empty());
            Futures.await(filled);
            lab.network.start(nodes);
            return lab;
        });
    }

    private LabRuntime(
            Resources resources,
            LabFolder folder,
            LabFolder terminalFolder,
            Settings settings,
            Optional<Membership> membership) {
        this.folder = folder;
        this.resources = resources;
        Resources stores = resources.add(new Resources());
        cards = new Lazy<>(() -> stores.add(folder.openCards()));
        terminals = new Lazy<>(() -> stores.add(terminalFolder.openTerminals()));
        ActorRuntime runtime = resources.add(new ActorRuntime(membership));
        Sockets sockets = resources.add(new Sockets(runtime.trace(), Limits.read(settings)));
        diagnosis = new Diagnosis(
                runtime,
                new KnownKeys(
                        this::subscription,
                        imsi -> cards.get().find(imsi),
                        () -> knowsKeys() ? administer(Administration::operatorKeys) : List.of()));
        network = resources.add(new Network(new LabEndpoints(folder, settings), this));
        resources.add(diagnosis);
        context = new NodeContext(runtime, sockets, settings, new FolderPki(folder), network);
    }

    /** Tells this process from every other, and from itself before a restart. */
    public String id() {
        return id;
    }

    /** Whether subscribers' keys can be looked up from here. */
    public boolean knowsKeys() {
        return network.administration().isPresent() || LabSubscribers.exists(folder, context.settings());
    }

    public LabFolder folder() {
        return folder;
    }

    public NodeContext context() {
        return context;
    }

    public Network network() {
        return network;
    }

    public Diagnosis diagnosis() {
        return diagnosis;
    }

    /** The latest part of the trace. It is kept from the first call on. */
    public RecentEvents recentEvents() {
        return recentEvents.get();
    }

    public MeModel meModel() {
        return meModel.get();
    }

    public CardStore cards() {
        return cards.get();
    }

    public TerminalStore terminals() {
        return terminals.get();
    }

    /** Reaches the AuC's store in whichever way is open. */
    public <T> T administer(Function<Administration, T> work) {
        return network.administration()
                .map(work)
                .orElseGet(() -> LabSubscribers.using(folder, context.settings(), work));
    }

    public Optional<Subscription> subscription(Impi impi) {
        return knowsKeys()
                ? administer(administration -> administration.find(impi)).map(Subscription::of)
                : Optional.empty();
    }

    /** An ME with the subscriber's simulated card. Unless ue.imei is set, each card has a terminal of its own. */
    public Me ue(Imsi imsi, PinPad pinPad) {
        return ue(new CardSlot(() -> insertCard(imsi), true, pinPad), imeiFor(imsi));
    }

    /** A test IMEI: 00, and the last twelve digits of the IMSI. */
    public static String imeiFor(Imsi imsi) {
        String digits = "0".repeat(12) + imsi.digits();
        return "00" + digits.substring(digits.length() - 12);
    }

    /** Takes hold of a simulated card, in an actor of its own. */
    public CardLink insertCard(Imsi imsi) {
        return CardActor.host(
                context.runtime(), cards().insert(imsi, context.runtime().randomness()));
    }

    /** An ME with any card. It is closed with the lab. */
    public Me ue(CardSlot slot, String defaultImei) {
        return resources.add(newMe(slot, defaultImei));
    }

    /** Runs one procedure in an ME that is switched off afterwards. */
    public <T> T withUe(Imsi imsi, Function<Ue, T> procedure) {
        try (Me me = newMe(new CardSlot(() -> insertCard(imsi), true, PinPad.empty()), imeiFor(imsi))) {
            return procedure.apply(me);
        }
    }

    private Me newMe(CardSlot slot, String defaultImei) {
        TerminalId terminal =
                context.settings().optional("ue.imei", TerminalId::ofImei).orElse(TerminalId.ofImei(defaultImei));
        return new Me(meModel(), terminal, slot, terminals(), this::provisionedGba);
    }

    /** Only this lab's own AuC can be asked. The answer is for a message, so a flow neither waits long for it nor fails without it. */
    private Optional<GbaMode> provisionedGba(Impi impi) {
        if (Stream.of("ue.bsf.address", "bsf.hss.address")
                .anyMatch(key -> !context.settings().texts(key).isEmpty())) {
            return Optional.empty();
        }
        return CompletableFuture.supplyAsync(
                        () -> subscription(impi).flatMap(known -> known.gba().gba()),
                        task -> new DefaultThreadFactory("provisioning", true)
                                .newThread(task)
                                .start())
                .completeOnTimeout(Optional.empty(), 2, TimeUnit.SECONDS)
                .exceptionally(failure -> Optional.empty())
                .join();
    }

    @Override
    public void close() {
        resources.close();
    }
}

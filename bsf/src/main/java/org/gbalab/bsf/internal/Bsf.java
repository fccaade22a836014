package org.gbalab.bsf.internal;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gbalab.actors.internal.Entities;
import org.gbalab.actors.internal.Settings;
import org.gbalab.actors.internal.runtime.ActorRuntime;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.Resources;
import org.gbalab.net.internal.Sockets;
import org.gbalab.net.internal.context.NodeContext;
import org.gbalab.net.internal.diameter.DiameterNode;
import org.gbalab.net.internal.diameter.DiameterService;
import org.gbalab.net.internal.http.Http2Listener;
import org.gbalab.net.internal.http.HttpService;
import org.gbalab.net.internal.http.HttpsListener;
import org.gbalab.net.internal.node.Node;
import org.gbalab.net.internal.node.NodeType;
import org.gbalab.net.internal.tls.JdkTls;
import org.gbalab.net.internal.tls.ServerTls;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.diameter.Command;
import org.gbalab.protocol.internal.diameter.Result;
import org.gbalab.store.internal.Engine;
import org.gbalab.trace.internal.Link;
import org.gbalab.trace.internal.Party;
import org.gbalab.trace.internal.ReferencePoint;

/** The BSF. */
public final class Bsf extends Node {
    public static final NodeType TYPE = NodeType.of(Party.BSF)
            .listensOn("ub", "ub-tls", "zn", "nbsp")
            .serves(ReferencePoint.UB, ReferencePoint.ZN, ReferencePoint.NBSP)
            .certifiedAs("bsf.name", "bsf.aliases", "bsf.hss.origin-host")
            .scalesOut()
            .build();

    private static final Duration BETWEEN_SWEEPS = Duration.ofSeconds(30);

    private final BsfSettings settings;
    private final Sessions sessions;
    private volatile boolean closed;

    /** A Ks that the BSF holds, without the key. */
    public record LiveSession(Impi impi, Btid btid, GbaMode mode, Instant expires) {}

    /**
     * How many sessions there are, and some of them.
     *
     * @param stored whether they are in a database, so that other members count the same ones
     */
    public record Census(long count, List<LiveSession> some, boolean stored) {}

    /** The values of {@code bsf.sessions}. */
    private enum Keeping {
        MEMORY,
        STORE
    }

    public static boolean storesSessions(Settings settings) {
        return settings.choice("bsf.sessions", Keeping.class) == Keeping.STORE;
    }

    /** Without a {@code store}, the sessions are in memory. */
    public static Bsf start(NodeContext context, Optional<Engine> store) {
        return Resources.open(resources -> new Bsf(resources, context, store));
    }

    private Bsf(Resources resources, NodeContext context, Optional<Engine> store) {
        super(resources);
        settings = BsfSettings.read(context.settings().section("bsf"));
        ActorRuntime runtime = context.runtime();
        sessions = resources.add(sessionsIn(store, context));
        resources.onClose(() -> closed = true);
        keepSweeping(context.sockets());
        Hss hss = Hss.of(context);
        use(hss.client());
        SessionActor.Shared shared =
                new SessionActor.Shared(settings, hss::ask, sessions, runtime, context.quota("open-challenges"));
        Entities<SessionActor.Command> subscribers = resources.add(runtime.sharedEntities(
                "session",
                SessionActor.Command.class,
                context.askTimeout(),
                entity -> SessionActor.create(entity, shared)));

        HttpService ub = new HttpService(
                "the BSF (Ub)",
                Optional.of(new Link(Party.ME, Party.BSF, ReferencePoint.UB)),
                new UbHandler(settings, subscribers, sessions, context.deviations()));
        listen("ub", context.sharedPort().listen(context.listenAddress("ub"), ub));
        context.settings()
                .optional("listen.ub-tls", HostPort::parse)
                .ifPresent(address -> listen(
                        "ub-tls",
                        HttpsListener.open(
                                address,
                                new ServerTls(context.pki().keyOf("bsf"), Optional.empty(), Optional.empty()),
                                ub,
                                context.sockets())));
        String keyCenter = context.settings().text("key-center.name");
        KeyIssuer issuer = new KeyIssuer(settings, sessions);
        context.settings()
                .optional("listen.nbsp", HostPort::parse)
                .ifPresent(address -> listen(
                        "nbsp",
                        new Http2Listener(
                                address,
                                JdkTls.server(
                                        context.pki().keyOf("bsf"),
                                        context.pki().anchors(context.settings().text("nbsp.ca-file"))),
                                new NbspHandler(issuer, keyCenter),
                                context.sockets())));
        listen(
                "zn",
                new DiameterNode(context, "bsf", settings.name())
                        .server(
                                "zn",
                                new DiameterService(
                                        Map.of(Command.ZN_BOOTSTRAPPING_INFO, new ZnHandler(issuer)),
                                        (host, application) -> new Link(
                                                host.equalsIgnoreCase(keyCenter) ? Party.KEY_CENTER : Party.NAF,
                                                Party.BSF,
                                                ReferencePoint.ZN)),
                                settings.nafs().keySet(),
                                List.of(settings.name()),
                                Result.NOT_AUTHORIZED));
    }

    private static Sessions sessionsIn(Optional<Engine> store, NodeContext context) {
        ActorRuntime runtime = context.runtime();
        if (store.isPresent()) {
            return new StoredSessions(store.get(), runtime.clock());
        }
        return runtime.member().isPresent()
                ? new ShardedSessions(runtime, context.askTimeout())
                : new LocalSessions(runtime.clock());
    }

    /** What a failed sweep leaves, the next one takes. */
    private void keepSweeping(Sockets sockets) {
        sockets.schedule(
                BETWEEN_SWEEPS,
                () -> sockets.workers().execute(() -> {
                    if (!closed) {
                        sessions.sweep().whenComplete((done, failure) -> keepSweeping(sockets));
                    }
                }));
    }

    /** Why this NAF would not get keys for all of these names. */
    public Optional<String> refusalOf(String naf, List<String> fqdns) {
        List<String> allowed = Optional.ofNullable(settings.nafs().get(Text.lower(naf)))
                .map(BsfSettings.KnownNaf::fqdns)
                .orElse(List.of());
        List<String> refused = fqdns.stream()
                .filter(fqdn -> !allowed.contains(Text.lower(fqdn)))
                .toList();
        return refused.isEmpty()
                ? Optional.empty()
                : Optional.of("the BSF gives " + naf + " no keys for " + String.join(", ", refused)
                        + "; add that to bsf.nafs");
    }

    /** The live sessions of these subscribers or, if none is named, of all. */
    public Census census(List<Impi> impis, int limit) {
        return sessions.census(impis, limit);
    }

    /** True for a BSF that has no store. */
    public boolean reachesItsStore() {
        return sessions.isAvailable();
    }
}

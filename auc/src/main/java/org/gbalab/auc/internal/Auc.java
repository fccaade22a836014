package org.gbalab.auc.internal;

import akka.Done;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import org.gbalab.actors.internal.Entities;
import org.gbalab.actors.internal.Futures;
import org.gbalab.actors.internal.Settings;
import org.gbalab.net.internal.Resources;
import org.gbalab.net.internal.context.NodeContext;
import org.gbalab.net.internal.diameter.DiameterHandler;
import org.gbalab.net.internal.diameter.DiameterNode;
import org.gbalab.net.internal.diameter.DiameterServer;
import org.gbalab.net.internal.diameter.DiameterService;
import org.gbalab.net.internal.node.Node;
import org.gbalab.net.internal.node.NodeType;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.diameter.Command;
import org.gbalab.protocol.internal.diameter.Result;
import org.gbalab.trace.internal.Link;
import org.gbalab.trace.internal.Party;
import org.gbalab.trace.internal.ReferencePoint;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The AuC: the part of an HSS that GBA and IMS registration need. */
public final class Auc extends Node {
    public static final NodeType TYPE = NodeType.of(Party.AUC)
            .listensOn("zh", "admin")
            .serves(ReferencePoint.ZH, ReferencePoint.CX)
            .certifiedAs("auc.origin-host")
            .needs(List.of(NodeType.Secret.ADMIN_TOKEN, NodeType.Secret.DATABASE_PASSWORD))
            .scalesOut()
            .build();

    private static final Logger LOG = LoggerFactory.getLogger(Auc.class);

    private final SubscriberStore store;
    private final Terminator terminator;
    private final ChangeWatcher changes;
    private final Entities<SubscriberActor.Command> subscribers;

    public static Auc start(NodeContext context, SubscriberStore store, Path folder) {
        return Resources.open(resources -> new Auc(resources, context, store, folder));
    }

    private Auc(Resources resources, NodeContext context, SubscriberStore store, Path folder) {
        super(resources);
        this.store = store;
        Settings settings = context.settings().section("auc");
        int reserve = settings.integer("sqn-reserve", 1, 65536);
        changes = resources.add(new ChangeWatcher(store));
        changes.start();
        SubscriberActor.Shared shared = new SubscriberActor.Shared(
                store,
                changes,
                context.runtime().randomness(),
                context.runtime().trace(),
                new ThrottledLog(),
                reserve,
                settings.read("sqn-delta", text -> Text.number(text, 2L * reserve, Sqn.MAX_SEQ)));
        subscribers = resources.add(context.runtime()
                .sharedEntities(
                        "subscriber",
                        SubscriberActor.Command.class,
                        context.askTimeout(),
                        entity -> SubscriberActor.create(entity, shared)));
        Issuer issuer = new Issuer(subscribers, store, shared.errors());
        Map<Command, DiameterHandler> handlers = new HashMap<>(
                new CxHandlers(store, issuer, CxSettings.read(context.settings(), folder), shared.errors()).all());
        handlers.put(Command.ZH_MULTIMEDIA_AUTH, new ZhHandler(issuer));
        String bsf = context.settings().text("bsf.name");
        String registrar = context.settings().text("ims.origin-host");
        BiFunction<String, Integer, Link> link = (host, application) -> {
            boolean cx = application == Command.CX_MULTIMEDIA_AUTH.application()
                    || (application == 0 && host.equalsIgnoreCase(registrar));
            return new Link(
                    cx && !host.equalsIgnoreCase(bsf) ? Party.IMS : Party.BSF,
                    Party.AUC,
                    cx ? ReferencePoint.CX : ReferencePoint.ZH);
        };
        DiameterServer server = new DiameterNode(context, "auc", settings.text("origin-host"))
                .server(
                        "zh",
                        new DiameterService(Map.copyOf(handlers), link),
                        settings.texts("peers"),
                        settings.texts("realms"),
                        Result.AUTHORIZATION_REJECTED);
        listen("zh", server);
        terminator = resources.add(new Terminator(store, server));
        terminator.keepTrying(context.sockets());
    }

    public boolean reachesItsStore() {
        return store.isConnected();
    }

    /**
     * To be called once records have changed. When it returns, this AuC issues no more vectors from any old record, and nor does
     * a member that answers from one of {@code impis}. It never fails, since every member also finds the changes in the store.
     */
    public void forget(List<Impi> impis) {
        changes.catchUp();
        try {
            impis.stream()
                    .map(impi -> subscribers
                            .<Done>ask(impi.text(), SubscriberActor.Forget::new)
                            .toCompletableFuture()
                            .orTimeout(ChangeWatcher.SEVERAL_ROUNDS_MILLIS, TimeUnit.MILLISECONDS))
                    .toList()
                    .forEach(Futures::await);
        } catch (RuntimeException e) {
            LOG.info("An AuC that does not answer will find the change in the store: {}", Futures.message(e));
        }
    }

    /** To be called once a subscriber has been removed. When it returns, the S-CSCFs that are connected have had their RTR. */
    public void endRegistrations() {
        Futures.await(terminator.round());
    }
}

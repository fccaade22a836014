package org.gbalab.ims.internal;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.gbalab.actors.internal.Entities;
import org.gbalab.net.internal.Resources;
import org.gbalab.net.internal.context.NodeContext;
import org.gbalab.net.internal.diameter.DiameterClient;
import org.gbalab.net.internal.diameter.DiameterNode;
import org.gbalab.net.internal.node.Node;
import org.gbalab.net.internal.node.NodeType;
import org.gbalab.net.internal.sip.SipListener;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.internal.diameter.Answer;
import org.gbalab.protocol.internal.diameter.Avps;
import org.gbalab.protocol.internal.diameter.Command;
import org.gbalab.protocol.internal.diameter.RegistrationTermination;
import org.gbalab.trace.internal.Link;
import org.gbalab.trace.internal.Party;
import org.gbalab.trace.internal.ReferencePoint;

/** The registrar. */
public final class Registrar extends Node {
    public static final NodeType TYPE = NodeType.of(Party.IMS)
            .calledInSteps("registrar")
            .listensOn("sip")
            .serves(ReferencePoint.GM)
            .certifiedAs("ims.origin-host")
            .build();

    private final Map<Impi, List<Contact>> live = new ConcurrentHashMap<>();

    /** Where a subscriber is registered. */
    public record Contact(Impi impi, String impu, String uri, Instant expires) {}

    public static Registrar start(NodeContext context) {
        return Resources.open(resources -> new Registrar(resources, context));
    }

    private Registrar(Resources resources, NodeContext context) {
        super(resources);
        ImsSettings settings = ImsSettings.read(context.settings().section("ims"));
        DiameterClient hss = use(new DiameterNode(context, "ims", settings.originHost())
                .client(
                        context.settings().section("ims.hss"),
                        "zh",
                        Command.CX_MULTIMEDIA_AUTH.application(),
                        new Link(Party.IMS, Party.AUC, ReferencePoint.CX)));
        RegistrationActor.Shared shared = new RegistrationActor.Shared(
                settings,
                new Cx(hss::ask, settings),
                context.runtime().clock(),
                context.runtime().trace(),
                context.quota("open-challenges"),
                live);
        Entities<RegistrationActor.Command> registrations = resources.add(context.runtime()
                .entities(
                        "registration",
                        RegistrationActor.Command.class,
                        context.askTimeout(),
                        entity -> RegistrationActor.create(entity, shared)));
        hss.serve(
                Command.CX_REGISTRATION_TERMINATION,
                (origin, request) -> registrations
                        .ask(RegistrationTermination.of(request).impi().text(), RegistrationActor.Terminate::new)
                        .thenApply(done -> Answer.success(Avps.NONE)));
        listen(
                "sip",
                new SipListener(
                        context.listenAddress("sip"),
                        new Link(Party.ME, Party.IMS, ReferencePoint.GM),
                        new GmHandler(settings, registrations, context.runtime().trace()),
                        context.sockets()));
    }

    public Stream<Contact> contacts(Instant now) {
        return live.values().stream().flatMap(List::stream).filter(contact -> now.isBefore(contact.expires()));
    }
}

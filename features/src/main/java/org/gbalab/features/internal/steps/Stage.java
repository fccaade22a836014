package org.gbalab.features.internal.steps;

import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.gbalab.actors.internal.trace.Party;
import org.gbalab.actors.internal.trace.ReferencePoint;
import org.gbalab.actors.internal.trace.TraceEvent;
import org.gbalab.features.internal.Target;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.lab.internal.LabSettings;
import org.gbalab.lab.internal.NodeName;
import org.gbalab.lab.internal.admin.AdminClient;
import org.gbalab.lab.internal.view.EventJson;
import org.gbalab.net.internal.Parts;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.Text;
import org.gbalab.store.internal.Json;
import org.opentest4j.TestAbortedException;

/** The lab that one scenario plays in, and what can be done and seen there. */
final class Stage {
    private static final Set<ReferencePoint> OF_THE_ME =
            EnumSet.of(ReferencePoint.APDU, ReferencePoint.UB, ReferencePoint.UA);

    final LabRuntime lab;
    private final Target target;
    private final Optional<AdminClient> admin;
    private final Consumer<TraceEvent> recorder;
    private final List<TraceEvent> events = new CopyOnWriteArrayList<>();
    private Set<NodeName> remoteNodes = Set.of();
    private long remoteSeen;

    Stage(Target target, Map<String, String> settings, String name, Parts parts) {
        this.target = target;
        lab = parts.add(
                target.kind() == Target.Kind.THROW_AWAY
                        ? LabRuntime.throwAway(settings, Set.of())
                        : LabRuntime.visit(target.folder(), LabSettings.read(target.folder(), settings, false)));
        lab.context().runtime().trace().listen(events::add);
        recorder = target.recorder().apply(name, lab.context().runtime().trace());
        // Only now, so that a capture has each TLS connection from its start.
        if (isThrowAway()) {
            lab.network().start(NodeName.network());
        }
        admin = target.kind() == Target.Kind.RUNNING ? AdminClient.find(target.folder()) : Optional.empty();
        admin.map(client -> client.call("GET", "/trace?after=" + 999_999_999_999_999L))
                .ifPresent(start -> {
                    remoteSeen = start.path("latest").asLong();
                    remoteNodes = Set.copyOf(
                            Json.list(start.path("nodes"), node -> Text.choice(NodeName.class, node.asText())));
                });
        parts.onClose(this::events);
    }

    /** Ends the scenario as not applicable, unless the condition holds. */
    static void require(boolean possible, String why) {
        if (!possible) {
            throw new TestAbortedException("this step cannot work on this target: " + why);
        }
    }

    boolean isThrowAway() {
        return target.kind() == Target.Kind.THROW_AWAY;
    }

    /** For a step that reaches inside the nodes. */
    LabRuntime ownLab() {
        require(isThrowAway(), "it needs the nodes of a throw-away lab");
        return lab;
    }

    /** For a step that needs the AuC's records, or talks to a node's port itself. */
    LabRuntime knownLab() {
        require(target.kind() != Target.Kind.FOREIGN, "foreign nodes can be reached only through the ME");
        return lab;
    }

    /** An assertion about messages that cannot be seen would pass or fail for the wrong reason. */
    void requireSightOf(ReferencePoint point) {
        require(OF_THE_ME.contains(point) || seesAll(), "the messages on " + point + " cannot be seen from here");
    }

    boolean seesAll() {
        return isThrowAway() || remoteNodes.containsAll(NodeName.network());
    }

    void deny(Fields rule) {
        if (isThrowAway()) {
            lab.network().denyAtKeyCenter(rule);
        } else {
            require(remoteNodes.contains(NodeName.KEY_CENTER), "the Key Center's policy cannot be changed from here");
            admin.orElseThrow().call("POST", "/key-center/deny", Json.object(rule.toMap()));
        }
    }

    /** All events so far, with their diagnoses, in the order in which they became known. */
    List<TraceEvent> events() {
        lab.diagnosis().findings();
        admin.map(client -> client.call("GET", "/trace?after=" + remoteSeen)).ifPresent(news -> {
            remoteSeen = news.path("latest").asLong();
            // The ME has traced its own messages.
            List<TraceEvent> remote = Json.list(news.path("events"), EventJson::read).stream()
                    .filter(event -> event.link().client() != Party.ME && event.point() != ReferencePoint.APDU)
                    .toList();
            events.addAll(remote);
            remote.forEach(recorder);
        });
        return List.copyOf(events);
    }
}

package org.gbalab.features.internal.steps;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.gbalab.actors.internal.Settings;
import org.gbalab.auc.internal.Auc;
import org.gbalab.bsf.internal.Bsf;
import org.gbalab.features.internal.target.Target;
import org.gbalab.ims.internal.Registrar;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.lab.internal.LabSettings;
import org.gbalab.lab.internal.Nodes;
import org.gbalab.lab.internal.monitor.DuplicateFilter;
import org.gbalab.lab.internal.monitor.Monitors;
import org.gbalab.nafkc.internal.keycenter.KeyCenter;
import org.gbalab.nafkc.internal.naf.Naf;
import org.gbalab.net.internal.Resources;
import org.gbalab.net.internal.node.NodeType;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.trace.internal.Party;
import org.gbalab.trace.internal.ReferencePoint;
import org.gbalab.trace.internal.TraceEvent;
import org.opentest4j.TestAbortedException;

/** The lab that one scenario plays in, and what can be done and seen there. */
final class Stage {
    private static final Set<ReferencePoint> OF_THE_ME =
            Set.of(ReferencePoint.APDU, ReferencePoint.UB, ReferencePoint.UA, ReferencePoint.GM);

    final LabRuntime lab;
    private final Target target;
    private final Optional<Monitors> monitors;
    private final DuplicateFilter echoes = new DuplicateFilter();
    private final Consumer<TraceEvent> recorder;
    private final List<TraceEvent> events = new CopyOnWriteArrayList<>();
    private final Set<NodeType> remoteNodes;

    Stage(Target target, Map<String, String> settings, String name, Resources resources) {
        this.target = target;
        lab = resources.add(
                target.kind() == Target.Kind.THROW_AWAY
                        ? LabRuntime.throwAway(settings, Set.of())
                        : LabRuntime.openWithFreshTerminals(
                                target.folder(), LabSettings.read(target.folder(), settings, false)));
        lab.context().runtime().trace().listen(events::add);
        recorder = target.recorder().apply(name, lab.context().runtime().trace());
        // Only now, so that a capture has each TLS connection from its start.
        if (isThrowAway()) {
            lab.network().start(Nodes.network());
        }
        monitors = target.kind() == Target.Kind.RUNNING ? Optional.of(new Monitors(lab)) : Optional.empty();
        monitors.ifPresent(Monitors::skipHistory);
        remoteNodes = monitors.map(Monitors::nodes).orElse(Set.of());
        resources.onClose(this::catchUp);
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

    /** The registrar is not needed: the AuC sees Cx too. */
    boolean seesAll() {
        return isThrowAway() || remoteNodes.containsAll(Set.of(Auc.TYPE, Bsf.TYPE, Naf.TYPE, KeyCenter.TYPE));
    }

    void requireRegistrar() {
        Settings ue = lab.context().settings().section("ue");
        require(
                isThrowAway()
                        || remoteNodes.contains(Registrar.TYPE)
                        || !ue.texts("ims.address").isEmpty(),
                "no registrar runs, and ue.ims.address names none");
    }

    /** The nodes of a split lab cannot look keys up, which some diagnoses take. */
    boolean nodesKnowKeys() {
        return monitors.map(Monitors::allKnowKeys).orElse(true);
    }

    void deny(Fields rule) {
        if (isThrowAway()) {
            lab.network().denyAtKeyCenter(rule);
        } else {
            require(remoteNodes.contains(KeyCenter.TYPE), "the Key Center's policy cannot be changed from here");
            monitors.orElseThrow().denyAtKeyCenter(rule);
        }
    }

    /** All events so far, with their diagnoses, in the order in which they became known. */
    List<TraceEvent> events() {
        catchUp();
        return List.copyOf(events);
    }

    /** The latest B-TID that the ME has been given, from this event on. */
    Optional<String> btidSince(int first) {
        return events.stream()
                .skip(first)
                .filter(event -> event.is(TraceEvent.Kind.RESPONSE, ReferencePoint.UB))
                .flatMap(event -> event.field("B-TID").stream())
                .reduce((earlier, later) -> later);
    }

    /** Waits for the diagnoses, and fetches what other processes have traced. */
    void catchUp() {
        lab.diagnosis().findings();
        monitors.ifPresent(others -> {
            // The ME has traced its own messages.
            List<TraceEvent> remote = others.news().stream()
                    .filter(event -> event.link().client() != Party.ME
                            && event.point() != ReferencePoint.APDU
                            && !echoes.isEcho(event))
                    .toList();
            if (!others.nodes().containsAll(remoteNodes)) {
                throw new LabException("of the nodes " + new TreeSet<>(remoteNodes) + ", only "
                        + new TreeSet<>(others.nodes()) + " still show their trace");
            }
            events.addAll(remote);
            remote.forEach(recorder);
        });
    }
}

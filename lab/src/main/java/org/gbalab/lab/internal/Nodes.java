package org.gbalab.lab.internal;

import java.util.Collection;
import java.util.List;
import java.util.ServiceLoader;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gbalab.auc.internal.Auc;
import org.gbalab.bsf.internal.Bsf;
import org.gbalab.ims.internal.Registrar;
import org.gbalab.nafkc.internal.keycenter.KeyCenter;
import org.gbalab.nafkc.internal.naf.Naf;
import org.gbalab.net.internal.context.NodeContext;
import org.gbalab.net.internal.node.Node;
import org.gbalab.net.internal.node.NodeType;
import org.gbalab.protocol.internal.Text;
import org.gbalab.trace.internal.Party;
import org.gbalab.trace.internal.ReferencePoint;
import org.gbalab.trace.internal.Vocabulary;

/** The nodes that a lab can run. Everything else that the lab knows of a node comes from its {@link NodeType}. */
public final class Nodes {
    /** A node, and how to start it. */
    public record Entry(NodeType type, Function<LabRuntime, Node> starter) {
        /** For the usual node, which needs nothing of the lab but its context. */
        public static Entry of(NodeType type, Function<NodeContext, Node> starter) {
            return new Entry(type, lab -> starter.apply(lab.context()));
        }
    }

    /** Adds a node from a module that this one cannot name, such as the console. {@link ServiceLoader} finds it. */
    public interface Extension {
        Entry entry();
    }

    /** In the order in which they start: servers before their clients. */
    private static final List<Entry> ENTRIES = Stream.concat(
                    Stream.of(
                            new Entry(Auc.TYPE, AdministeredAuc::start),
                            new Entry(
                                    Bsf.TYPE,
                                    lab -> Bsf.start(
                                            lab.context(),
                                            lab.folder().bsfStore(lab.context().settings()))),
                            new Entry(
                                    Naf.TYPE,
                                    lab -> Naf.start(lab.context(), lab.folder().path())),
                            Entry.of(KeyCenter.TYPE, KeyCenter::start),
                            Entry.of(Registrar.TYPE, Registrar::start)),
                    ServiceLoader.load(Extension.class, Nodes.class.getClassLoader()).stream()
                            .map(found -> found.get().entry()))
            .toList();

    private Nodes() {}

    /** In the order in which they start. */
    public static List<NodeType> all() {
        return ENTRIES.stream().map(Entry::type).toList();
    }

    /** Those that take part in the protocols, in the same order. */
    public static List<NodeType> network() {
        return all().stream().filter(node -> node.party().isPresent()).toList();
    }

    public static NodeType named(String name) {
        return Text.choice(all(), name);
    }

    /** The node that a step calls so, as in "the registrar". */
    public static NodeType calledInSteps(String title) {
        String known = Text.choice(network().stream().map(NodeType::nameInSteps).toList(), title);
        return network().stream()
                .filter(node -> node.nameInSteps().equals(known))
                .findFirst()
                .orElseThrow();
    }

    /** The parties and interfaces of all nodes, and of the phone. */
    public static Vocabulary vocabulary() {
        return new Vocabulary(
                Stream.concat(Stream.of(Party.UICC, Party.ME), all().stream().flatMap(node -> node.party().stream()))
                        .sorted()
                        .toList(),
                Stream.concat(Stream.of(ReferencePoint.APDU), all().stream().flatMap(node -> node.points().stream()))
                        .distinct()
                        .toList());
    }

    static Node start(NodeType type, LabRuntime lab) {
        return ENTRIES.get(all().indexOf(type)).starter().apply(lab);
    }

    static List<NodeType> inStartingOrder(Collection<NodeType> nodes) {
        return all().stream().filter(nodes::contains).toList();
    }
}

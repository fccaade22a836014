package org.gbalab.bench.internal;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.gbalab.auc.internal.Auc;
import org.gbalab.bsf.internal.Bsf;
import org.gbalab.net.internal.node.NodeType;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.internal.Text;

/** One thing that is done to a cluster. It is written as {@code kill:bsf:oldest}, or as {@code database:auc}. */
record Fault(Kind kind, NodeType node, Age age) {
    enum Kind {
        KILL("kill -9 of"),
        FREEZE("Freeze of"),
        PARTITION("Partition of"),
        MUTE("One-way partition from"),
        DEAF("One-way partition towards"),
        /** Its messages do not reach the oldest member, but do reach the third. */
        LINK("Loss of one link from"),
        DATABASE("Crash of the database of");

        private final String words;

        Kind(String words) {
            this.words = words;
        }
    }

    /** A member's place when the fault comes. The oldest also decides where each actor lives. */
    enum Age {
        OLDEST,
        MIDDLE,
        YOUNGEST;

        <M> M among(List<M> oldestFirst) {
            return oldestFirst.get(List.of(values()).indexOf(this));
        }
    }

    private static final List<NodeType> NODES = List.of(Auc.TYPE, Bsf.TYPE);

    Fault {
        age = kind == Kind.LINK && age == Age.OLDEST ? Age.MIDDLE : age;
    }

    static Fault parse(String text) {
        List<String> parts = Text.split(text, ':');
        Kind kind = Text.choice(Kind.class, parts.get(0));
        boolean complete = parts.size() == (kind == Kind.DATABASE ? 2 : 3);
        NodeType node = NODES.stream()
                .filter(each -> complete && each.name().equals(parts.get(1)))
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        Text.quote(text) + " is no fault such as kill:bsf:oldest or database:auc"));
        return new Fault(kind, node, kind == Kind.DATABASE ? Age.OLDEST : Text.choice(Age.class, parts.get(2)));
    }

    /** Each kind for both nodes. */
    static List<Fault> standard() {
        return NODES.stream()
                .flatMap(node -> Stream.of(
                        new Fault(Kind.KILL, node, Age.YOUNGEST),
                        new Fault(Kind.KILL, node, Age.OLDEST),
                        new Fault(Kind.FREEZE, node, Age.OLDEST),
                        new Fault(Kind.PARTITION, node, Age.OLDEST),
                        new Fault(Kind.MUTE, node, Age.MIDDLE),
                        new Fault(Kind.DEAF, node, Age.OLDEST),
                        new Fault(Kind.LINK, node, Age.YOUNGEST),
                        new Fault(Kind.DATABASE, node, Age.OLDEST)))
                .toList();
    }

    /** The same seed gives the same faults. */
    static List<Fault> random(long seed, int count) {
        Random random = new Random(seed);
        return Stream.generate(() -> new Fault(
                        Kind.values()[random.nextInt(Kind.values().length)],
                        NODES.get(random.nextInt(NODES.size())),
                        Age.values()[random.nextInt(Age.values().length)]))
                .limit(count)
                .toList();
    }

    @Override
    public String toString() {
        String party = node.party().orElseThrow().toString();
        return kind.words + " the " + (kind == Kind.DATABASE ? party + "s" : Text.label(age) + " " + party);
    }
}

package org.gbalab.bench.internal;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.Fields;

/** What one fault cost, from its start until the next. */
final class Cost {
    static final String HEADING = """
            | Fault | Shards held | Requests in the 3 s before | B-TIDs asked for | Lost | Longest gap on Zn | Slowest bootstrap | UEs that failed |
            |---|---|---|---|---|---|---|---|""";

    /** A third of the 60 would be even. */
    private static final int FEWEST_SHARDS = 15;

    private static final int FEWEST_REQUESTS = 10;
    private static final long NOTICEABLE_MILLIS = 1000;

    final String what;
    final Set<Imsi> failed = new HashSet<>();
    final Set<Btid> lost = new HashSet<>();
    long longestGap;
    long slowestBootstrap;
    long audited;

    private final Fields fault;

    /** {@code fault} is its line of the history. */
    Cost(Fields fault) {
        this.fault = fault;
        what = fault.required("what", Function.identity());
    }

    static boolean isAShare(long shards, long requests) {
        return shards >= FEWEST_SHARDS && requests >= FEWEST_REQUESTS;
    }

    /** The node whose database crashed. */
    Optional<String> database() {
        return fault.optional("database", Function.identity());
    }

    /** Why this fault proves nothing. */
    Stream<String> doubts() {
        List<String> doubts = new ArrayList<>();
        if (fault.has("member")
                && !isAShare(fault.required("shards", Long::parseLong), fault.required("requests", Long::parseLong))) {
            doubts.add("struck a member without its share of actors and requests");
        }
        if (fault.has("member") || fault.has("database")) {
            if (slowestBootstrap < NOTICEABLE_MILLIS && failed.isEmpty()) {
                doubts.add("held no UE up");
            }
            if (audited == 0) {
                doubts.add("was followed by no audit");
            }
        }
        return doubts.stream().map(doubt -> what + " " + doubt);
    }

    String row() {
        return String.format(
                Locale.ROOT,
                "| %s | %s | %s | %d | %d | %.1f s | %.1f s | %d |",
                what,
                fault.toMap().getOrDefault("shards", ""),
                fault.toMap().getOrDefault("requests", ""),
                audited,
                lost.size(),
                longestGap / 1000.0,
                slowestBootstrap / 1000.0,
                failed.size());
    }
}

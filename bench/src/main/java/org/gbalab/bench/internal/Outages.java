package org.gbalab.bench.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.gbalab.bsf.internal.Bsf;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.Fields;

/** Judges how long UEs and the probe had to wait. While a database that they need is down, the wait is reported but is no violation. */
final class Outages {
    static final long LONGEST_GAP_MILLIS = 5_000;
    static final long LONGEST_BOOTSTRAP_MILLIS = 10_000;
    static final long LONGEST_OUTAGE_MILLIS = 30_000;

    private final Consumer<String> violations;
    private final List<Cost> costs = new ArrayList<>(List.of(new Cost(new Fields(Map.of("what", "Before any fault")))));
    private final Map<Imsi, Long> withoutBtidSince = new HashMap<>();
    private final Map<Imsi, Long> withoutKeySince = new HashMap<>();
    private OptionalLong probed = OptionalLong.empty();
    private long repaired;

    Outages(Consumer<String> violations) {
        this.violations = violations;
    }

    List<Cost> costs() {
        return costs;
    }

    Cost current() {
        return costs.get(costs.size() - 1);
    }

    void onFault(Fields line) {
        costs.add(new Cost(line));
    }

    void onRepaired(long at) {
        repaired = at;
    }

    /** A UE's wait counts from its first attempt. */
    void onBegun(Imsi imsi, long at) {
        withoutBtidSince.putIfAbsent(imsi, at);
    }

    void onFailed(Imsi imsi, long began) {
        withoutKeySince.putIfAbsent(imsi, began);
        current().failed.add(imsi);
    }

    void onBootstrapped(Imsi imsi, long at) {
        Long began = withoutBtidSince.remove(imsi);
        if (began != null) {
            current().slowestBootstrap = Math.max(current().slowestBootstrap, at - began);
            limit(imsi + " could not bootstrap", began, at, current().database().isPresent(), LONGEST_BOOTSTRAP_MILLIS);
        }
    }

    void onKey(Imsi imsi, long at) {
        Long began = withoutKeySince.remove(imsi);
        if (began != null) {
            limit(imsi + " had no success", began, at, current().database().isPresent(), LONGEST_OUTAGE_MILLIS);
        }
    }

    void onProbed(long at) {
        probed.ifPresent(before -> gap(before, at));
        probed = OptionalLong.of(at);
    }

    /** A probe that has fallen silent for good has a gap too. */
    void onAudited(long at, long count) {
        current().audited = count;
        if (probed.isEmpty()) {
            violations.accept("the probe has had no answer on Zn");
        }
        probed.ifPresent(before -> gap(before, at));
    }

    void finish() {
        withoutKeySince.keySet().forEach(imsi -> violations.accept(imsi + " never succeeded again"));
        costs.stream().flatMap(Cost::doubts).forEach(violations);
    }

    private void gap(long from, long to) {
        current().longestGap = Math.max(current().longestGap, to - from);
        limit(
                "Zn gave no answer",
                from,
                to,
                current().database().equals(Optional.of(Bsf.TYPE.name())),
                LONGEST_GAP_MILLIS);
    }

    private void limit(String what, long from, long to, boolean countsFromRepair, long limit) {
        long millis = to - (countsFromRepair ? Math.max(from, repaired) : from);
        if (millis > limit) {
            violations.accept(what + " for " + millis + " ms (" + current().what + ")");
        }
    }
}

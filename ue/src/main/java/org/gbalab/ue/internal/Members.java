package org.gbalab.ue.internal;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.gbalab.actors.internal.LabClock;
import org.gbalab.net.internal.HostPort;

/** Which of a node's addresses to try first. They take turns, and one that has just failed comes last. */
final class Members {
    private static final Duration AVOIDED_FOR = Duration.ofSeconds(10);

    private final LabClock clock;
    private final Duration timeout;
    private final AtomicInteger turn = new AtomicInteger();
    private final Map<HostPort, Instant> avoidedUntil = new ConcurrentHashMap<>();

    /** {@code timeout} is how long a response may take. */
    Members(LabClock clock, Duration timeout) {
        this.clock = clock;
        this.timeout = timeout;
    }

    /** How long one member is waited for before the next is asked too. */
    Duration patience() {
        return timeout.dividedBy(6);
    }

    List<HostPort> inOrder(List<HostPort> addresses) {
        if (addresses.size() == 1) {
            return addresses;
        }
        avoidedUntil.values().removeIf(clock::hasPassed);
        Set<HostPort> avoided = Set.copyOf(avoidedUntil.keySet());
        List<HostPort> ordered = new ArrayList<>(addresses);
        Collections.rotate(ordered, -turn.getAndIncrement());
        ordered.sort(Comparator.comparing(avoided::contains));
        return ordered;
    }

    void avoid(HostPort address) {
        avoidedUntil.put(address, clock.instant().plus(AVOIDED_FOR));
    }
}

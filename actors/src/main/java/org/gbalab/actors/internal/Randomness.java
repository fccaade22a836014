package org.gbalab.actors.internal;

import java.security.SecureRandom;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.Rand;

/** Random values from {@link SecureRandom}, except for the RANDs that a scenario has fixed. */
public final class Randomness {
    private final SecureRandom random = new SecureRandom();
    private final Queue<Rand> fixedRands = new ConcurrentLinkedQueue<>();

    public Octets next(int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return Octets.copyOf(bytes);
    }

    public Rand nextRand() {
        Rand fixed = fixedRands.poll();
        return fixed != null ? fixed : new Rand(next(Rand.LENGTH));
    }

    /** Each fixed value is used once, in order. */
    public void fixNextRand(Rand rand) {
        fixedRands.add(rand);
    }
}

package org.gbalab.bench.internal;

import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.AkaAlgorithm;
import org.gbalab.protocol.aka.Amf;
import org.gbalab.protocol.aka.AuthenticationVector;
import org.gbalab.protocol.aka.K;
import org.gbalab.protocol.aka.Milenage;
import org.gbalab.protocol.aka.Opc;
import org.gbalab.protocol.aka.Rand;
import org.gbalab.protocol.aka.Sqn;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Whole vectors for one subscriber on one thread, each with another RAND and SQN. */
@State(Scope.Thread)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class MilenageBenchmark {
    private final AkaAlgorithm keys = new Milenage(new K(Octets.repeat(0x5A, 16)), new Opc(Octets.repeat(0xC3, 16)));
    private long count;

    @Benchmark
    public AuthenticationVector vector() {
        return keys.vector(new Rand(Octets.ofNumber(++count, Rand.LENGTH)), new Sqn(count), Amf.DEFAULT);
    }
}

package org.gbalab.features;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Set;
import java.util.function.Function;
import org.gbalab.features.internal.steps.SceneAccess;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.ue.Outcome;
import org.gbalab.ue.Ue;

/**
 * Gives a step of your own the lab of the scenario that is running, and the subscribers that its steps have added. Cucumber passes
 * one to the constructor of a class of steps.
 *
 * <pre>{@code
 * lab.act("alice", ue -> ue.fetch(NafRequest.get("http://naf.lab.test/whoami")));
 * }</pre>
 */
public final class ScenarioLab {
    /** It holds nothing itself, so any number of them can be made. */
    public ScenarioLab() {}

    /** The names that steps such as {@code a subscriber "alice"} have given so far. */
    public Set<String> subscribers() {
        return SceneAccess.names();
    }

    /** The private identity of one of them. */
    public Impi impi(String subscriber) {
        return SceneAccess.impi(subscriber);
    }

    /** Runs a procedure on that subscriber's phone. The lab's own steps, such as {@code it succeeds}, are then about it. */
    public <T> Outcome<T> act(String subscriber, Function<Ue, Outcome<T>> procedure) {
        return SceneAccess.act(subscriber, procedure);
    }

    /** Where a node listens. The keys are those of endpoints.json, such as {@code ub} and {@code naf}. */
    public InetSocketAddress endpoint(String key) {
        return SceneAccess.lab().context().endpoints().first(key).resolve();
    }

    /** The lab folder, whose {@code pki/} holds what a client needs for TLS. */
    public Path folder() {
        return SceneAccess.lab().folder().path();
    }
}

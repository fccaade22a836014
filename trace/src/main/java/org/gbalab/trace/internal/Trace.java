package org.gbalab.trace.internal;

import java.net.SocketAddress;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.Dissection;
import org.gbalab.trace.internal.TraceEvent.Kind;

/** Hands events to its listeners, on the thread that reports them. With no listener, nothing is decoded or built. */
public final class Trace {
    private final InstantSource clock;
    private final List<Consumer<TraceEvent>> listeners = new CopyOnWriteArrayList<>();
    private final Set<SocketAddress> ownClients = ConcurrentHashMap.newKeySet();

    private volatile Consumer<Evidence> examiner = evidence -> {};

    private final List<Consumer<TlsTraffic>> tlsListeners = new CopyOnWriteArrayList<>();
    private final Faults faults = new Faults(this);

    public Trace(InstantSource clock) {
        this.clock = clock;
    }

    /** The listener must not block. */
    public void listen(Consumer<TraceEvent> listener) {
        listeners.add(listener);
    }

    /** For a capture, which also wants what TLS really sent. The listener must not block. */
    public void listenToTls(Consumer<TlsTraffic> listener) {
        tlsListeners.add(listener);
    }

    public boolean wantsTls() {
        return !tlsListeners.isEmpty();
    }

    public void tls(TlsTraffic traffic) {
        tlsListeners.forEach(listener -> listener.accept(traffic));
    }

    public Instant now() {
        return clock.instant();
    }

    /** What a scenario has in store for the messages to come. */
    public Faults faults() {
        return faults;
    }

    /** A list that fills with the events from now on. */
    public List<TraceEvent> record() {
        List<TraceEvent> events = new CopyOnWriteArrayList<>();
        listen(events::add);
        return Collections.unmodifiableList(events);
    }

    public boolean isOn() {
        return !listeners.isEmpty();
    }

    public void message(Kind kind, Link link, Supplier<Octets> raw, Supplier<Dissection> dissection) {
        if (isOn()) {
            publish(new TraceEvent(clock.instant(), kind, link, raw.get(), dissection.get()));
        }
    }

    /** Also for an event that another trace has recorded. */
    public void publish(TraceEvent event) {
        listeners.forEach(listener -> listener.accept(event));
    }

    public void heading(Party party, ReferencePoint point, String title, String clause, Dissection.Mark... marks) {
        message(Kind.HEADING, new Link(party, party, point), () -> Octets.EMPTY, () -> {
            Dissection.Builder heading = new Dissection.Builder();
            List.of(marks).forEach(heading::mark);
            return heading.build(title, clause);
        });
    }

    public void note(Party party, ReferencePoint point, Supplier<Dissection> dissection) {
        message(Kind.NOTE, new Link(party, party, point), () -> Octets.EMPTY, dissection);
    }

    /** The examiner must not block. */
    public void examineWith(Consumer<Evidence> newExaminer) {
        examiner = newExaminer;
    }

    /** Hands over a failed check. Nothing comes back, so a diagnosis cannot change what the node does. */
    public void failed(Evidence evidence) {
        examiner.accept(evidence);
    }

    /** Clients trace both directions. They register here so that a server in the same lab does not trace them again. */
    public void clientOpened(SocketAddress local) {
        ownClients.add(local);
    }

    public void clientClosed(SocketAddress local) {
        ownClients.remove(local);
    }

    /** Whether a server has to trace its exchange with this peer. */
    public boolean isOnFor(SocketAddress peer) {
        return isOn() && !ownClients.contains(peer);
    }
}

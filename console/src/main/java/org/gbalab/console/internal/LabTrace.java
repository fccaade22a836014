package org.gbalab.console.internal;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Consumer;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.lab.internal.monitor.DuplicateFilter;
import org.gbalab.lab.internal.monitor.Monitors;
import org.gbalab.net.internal.node.NodeType;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.LabException;
import org.gbalab.trace.internal.Party;
import org.gbalab.trace.internal.TraceEvent;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The trace of the whole lab: this process's events as they happen, and those of the others a moment later. */
public final class LabTrace implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(LabTrace.class);
    private static final long POLL_MILLIS = 400;

    private final Monitors monitors;
    private final Traffic traffic;
    private final DuplicateFilter echoes = new DuplicateFilter();
    private final List<Consumer<TraceEvent>> listeners = new CopyOnWriteArrayList<>();
    private final ScheduledExecutorService poller =
            Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("lab-trace", true));

    @SuppressWarnings("FutureReturnValueIgnored") // Closing the executor ends it.
    public LabTrace(LabRuntime lab) {
        monitors = new Monitors(lab);
        traffic = new Traffic(lab);
        lab.context().runtime().trace().listen(this::onOwnEvent);
        poller.scheduleWithFixedDelay(this::poll, 0, POLL_MILLIS, MILLISECONDS);
    }

    /** The listener must not block. */
    public void listen(Consumer<TraceEvent> listener) {
        listeners.add(listener);
    }

    /** The other processes, as the last poll found them. */
    Monitors others() {
        return monitors;
    }

    Traffic traffic() {
        return traffic;
    }

    /** What an ME of this process sends to a node of another comes back in that one's trace. */
    private void onOwnEvent(TraceEvent event) {
        Set<NodeType> elsewhere = monitors.nodes();
        if (elsewhere.isEmpty()) {
            listeners.forEach(listener -> listener.accept(event));
        } else if (event.link().client() != Party.ME
                || elsewhere.stream().noneMatch(node -> node.is(event.link().server()))) {
            publish(event);
        }
    }

    private void poll() {
        try {
            monitors.news().forEach(this::publish);
            monitors.counts().forEach(traffic::update);
        } catch (LabException | BadInputException e) {
            LOG.debug("The other processes cannot be watched just now: {}", e.getMessage());
        }
    }

    private void publish(TraceEvent event) {
        if (!echoes.isEcho(event)) {
            listeners.forEach(listener -> listener.accept(event));
        }
    }

    @Override
    public void close() {
        poller.shutdownNow();
    }
}

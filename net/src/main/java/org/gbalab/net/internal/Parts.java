package org.gbalab.net.internal;

import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Function;
import org.gbalab.actors.internal.Futures;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Things that were opened one after another, and are closed in reverse. */
public final class Parts implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Parts.class);

    private final Deque<AutoCloseable> opened = new ConcurrentLinkedDeque<>();

    /** Runs {@code opener}. If that fails half way, what it had opened is closed again. */
    public static <T> T open(Function<Parts, T> opener) {
        Parts parts = new Parts();
        try {
            return opener.apply(parts);
        } catch (RuntimeException e) {
            parts.close();
            throw e;
        }
    }

    public <T extends AutoCloseable> T add(T part) {
        opened.push(part);
        return part;
    }

    public void onClose(Runnable action) {
        opened.push(action::run);
    }

    /** One part's failure does not keep the others open. */
    @Override
    public synchronized void close() {
        for (AutoCloseable part = opened.poll(); part != null; part = opened.poll()) {
            try {
                part.close();
            } catch (Exception e) {
                LOG.warn("Closing failed: {}", Futures.message(e));
            }
        }
    }
}

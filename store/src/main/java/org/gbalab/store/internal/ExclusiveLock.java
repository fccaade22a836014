package org.gbalab.store.internal;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A lock between processes. The operating system frees it when its holder dies. */
public final class ExclusiveLock implements AutoCloseable {
    /** On POSIX, closing any channel to a file drops the process's lock on it, so a held file is never opened again. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private static final long POLL_MILLIS = 25;

    private final Path file;
    private final FileChannel channel;

    private ExclusiveLock(Path file, FileChannel channel) {
        this.file = file;
        this.channel = channel;
    }

    /** Empty if someone else still holds the lock when {@code patience} has run out. */
    public static Optional<ExclusiveLock> acquire(Path file, Duration patience) {
        PrivateFiles.touch(file);
        long start = System.nanoTime();
        try {
            Optional<ExclusiveLock> lock = attempt(file.toRealPath());
            while (lock.isEmpty() && System.nanoTime() - start < patience.toNanos()) {
                Thread.sleep(POLL_MILLIS);
                lock = attempt(file.toRealPath());
            }
            return lock;
        } catch (IOException e) {
            throw PrivateFiles.failure("lock", file, e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return Optional.empty();
        }
    }

    private static Optional<ExclusiveLock> attempt(Path file) throws IOException {
        if (!HELD.add(file)) {
            return Optional.empty();
        }
        FileChannel channel = null;
        boolean locked = false;
        try {
            channel = FileChannel.open(file, StandardOpenOption.WRITE);
            locked = channel.tryLock() != null;
            return locked ? Optional.of(new ExclusiveLock(file, channel)) : Optional.empty();
        } finally {
            if (!locked) {
                release(file, channel);
            }
        }
    }

    private static void release(Path file, @Nullable FileChannel channel) throws IOException {
        try {
            if (channel != null) {
                channel.close();
            }
        } finally {
            HELD.remove(file);
        }
    }

    @Override
    public void close() {
        try {
            if (channel.isOpen()) {
                release(file, channel);
            }
        } catch (IOException e) {
            throw PrivateFiles.failure("unlock", file, e);
        }
    }
}

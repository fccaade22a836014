package org.gbalab.auc.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.Octets;
import org.gbalab.store.internal.PrivateFiles;
import org.gbalab.store.internal.TextFiles;

/**
 * A count of the store's reservations, in a file beside it. SQLite takes a damaged or missing journal for one that ends early,
 * and says nothing; the store's own count is then behind this one.
 */
final class Seal implements AutoCloseable {
    private final Path file;
    private final FileChannel channel;

    Seal(Path store) {
        file = store.resolveSibling(store.getFileName() + ".seal");
        if (!Files.exists(file)) {
            PrivateFiles.write(file, "");
        }
        try {
            channel = FileChannel.open(file, StandardOpenOption.WRITE);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    void requireReached(long ofTheStore, Path store) {
        if (TextFiles.readBytes(file).toNumber() > ofTheStore) {
            throw new LabException(store
                    + " has lost writes, was emptied or is an old copy, so it would issue SQNs again; restore it with its -wal file or, to accept that the cards have to resynchronise, delete "
                    + file);
        }
    }

    /** Only after the commit, and with no fsync: a seal that is behind does no harm. */
    void advanceTo(long count) {
        try {
            channel.write(ByteBuffer.wrap(Octets.ofNumber(count, Long.BYTES).toArray()), 0);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private LabException failure(IOException cause) {
        return new LabException("cannot write " + file + ": " + PrivateFiles.reason(cause), cause);
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw failure(e);
        }
    }
}

package org.gbalab.console.internal;

import java.io.IOException;
import java.nio.file.Path;
import org.gbalab.protocol.LabException;
import org.gbalab.store.internal.PrivateFiles;

/** For uploads and downloads, since imports, reports and captures work on files. Only its owner can read it. */
final class TemporaryFile {
    /** What is done with the file, which does not exist yet. */
    interface Work<T> {
        T on(Path file) throws IOException;
    }

    private TemporaryFile() {}

    static <T> T use(Work<T> work) {
        Path folder = PrivateFiles.createTemporaryFolder();
        try {
            return work.on(folder.resolve("file"));
        } catch (IOException e) {
            throw new LabException("a temporary file cannot be used: " + PrivateFiles.reason(e), e);
        } finally {
            PrivateFiles.deleteFolder(folder);
        }
    }
}

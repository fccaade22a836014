package org.gbalab.store.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExclusiveLockTest {
    @Test
    void aLockHasOneHolderAtATime(@TempDir Path folder) {
        Path file = folder.resolve("lock");
        ExclusiveLock held = ExclusiveLock.acquire(file, Duration.ZERO).orElseThrow();
        assertThat(ExclusiveLock.acquire(folder.resolve("./lock"), Duration.ZERO))
                .isEmpty();
        held.close();
        assertThat(ExclusiveLock.acquire(file, Duration.ZERO)).hasValueSatisfying(ExclusiveLock::close);
    }
}

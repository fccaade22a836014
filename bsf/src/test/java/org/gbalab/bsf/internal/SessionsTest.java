package org.gbalab.bsf.internal;

import java.time.Duration;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Nested;

class SessionsTest {
    @Nested
    class InOneProcess extends SessionsContract {
        private final Sessions sessions = new LocalSessions(RUNTIME.clock());

        @Override
        Sessions sessions() {
            return sessions;
        }
    }

    @Nested
    class OnPages extends SessionsContract {
        @AutoClose
        private final Sessions sessions = new ShardedSessions(RUNTIME, Duration.ofSeconds(30));

        @Override
        Sessions sessions() {
            return sessions;
        }
    }
}

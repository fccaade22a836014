package org.gbalab.ue.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.gbalab.actors.internal.LabClock;
import org.gbalab.net.internal.HostPort;
import org.junit.jupiter.api.Test;

class MembersTest {
    private static final HostPort FIRST = new HostPort("first.test", 80);
    private static final HostPort SECOND = new HostPort("second.test", 80);

    private final LabClock clock = new LabClock();
    private final Members members = new Members(clock, Duration.ofSeconds(15));

    @Test
    void theyTakeTurns() {
        assertThat(nextTwoChoices()).containsExactly(FIRST, SECOND);
    }

    @Test
    void oneThatHasFailedComesLastForAWhile() {
        members.avoid(FIRST);
        assertThat(nextTwoChoices()).containsExactly(SECOND, SECOND);

        clock.skip(Duration.ofSeconds(10));
        assertThat(nextTwoChoices()).containsExactly(FIRST, SECOND);
    }

    private List<HostPort> nextTwoChoices() {
        return Stream.generate(() -> members.inOrder(List.of(FIRST, SECOND)).get(0))
                .limit(2)
                .toList();
    }
}

package org.gbalab.actors.internal.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class DowningTest {
    private static final Duration STABLE_AFTER = Duration.ofSeconds(2);

    @Test
    void aMajorityPutsOutAMemberThatHasBeenSilentLongEnough() {
        assertThat(verdict(Map.of("other", silent(1, false)), true)).isEmpty();
        assertThat(verdict(Map.of("other", silent(2, false)), true)).containsExactly("other");
    }

    @Test
    void ofTwoThatDoNotHearEachOtherTheOlderActsFirst() {
        assertThat(verdict(Map.of("older", silent(3, true)), true)).isEmpty();
        assertThat(verdict(Map.of("older", silent(4, true)), true)).containsExactly("older");
    }

    @Test
    void aMemberThatHearsNoMajorityPutsOutOnlyItself() {
        assertThat(verdict(Map.of("one", silent(9, false), "other", silent(1, false)), false))
                .isEmpty();
        assertThat(verdict(Map.of("one", silent(9, false), "other", silent(2, false)), false))
                .containsExactly("self");
    }

    private static List<String> verdict(Map<String, Downing.Silent> silent, boolean hearsAMajority) {
        return Downing.verdict("self", silent, hearsAMajority, STABLE_AFTER);
    }

    private static Downing.Silent silent(int seconds, boolean precedes) {
        return new Downing.Silent(Duration.ofSeconds(seconds), precedes);
    }
}

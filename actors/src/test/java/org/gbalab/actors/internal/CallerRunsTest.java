package org.gbalab.actors.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class CallerRunsTest {
    @Test
    void aTaskFromInsideAnotherRunsAfterItEvenIfThatFails() {
        List<String> order = new ArrayList<>();

        CallerRuns.INSTANCE.execute(() -> {
            CallerRuns.INSTANCE.execute(() -> order.add("inner, busy: " + CallerRuns.isBusy()));
            order.add("outer");
            throw new IllegalStateException("on purpose");
        });

        assertThat(order).containsExactly("outer", "inner, busy: true");
        assertThat(CallerRuns.isBusy()).isFalse();
    }

    @Test
    void aLongChainOfTasksDoesNotGrowTheStack() {
        AtomicInteger left = new AtomicInteger(200_000);

        countDown(left);

        assertThat(left).hasValue(0);
    }

    private static void countDown(AtomicInteger left) {
        if (left.decrementAndGet() > 0) {
            CallerRuns.INSTANCE.execute(() -> countDown(left));
        }
    }
}

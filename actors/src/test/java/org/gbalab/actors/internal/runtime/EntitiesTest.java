package org.gbalab.actors.internal.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import akka.actor.typed.ActorRef;
import akka.actor.typed.javadsl.Behaviors;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.gbalab.actors.internal.Entities;
import org.gbalab.actors.internal.Futures;
import org.gbalab.testkit.internal.Patience;
import org.junit.jupiter.api.Test;

class EntitiesTest {
    private record Ask(ActorRef<String> replyTo) {}

    @Test
    void noMessageIsLostToAnEntityThatPassivates() {
        AtomicInteger incarnations = new AtomicInteger();
        try (ActorRuntime runtime = new ActorRuntime();
                Entities<Ask> entities = runtime.entities("once", Ask.class, Duration.ofSeconds(60), entity -> {
                    incarnations.incrementAndGet();
                    return Behaviors.receiveMessage(ask -> {
                        ask.replyTo().tell(entity.id());
                        return entity.passivate();
                    });
                })) {
            List<CompletionStage<String>> answers = IntStream.range(0, 300)
                    .mapToObj(i -> entities.ask("id/" + i % 3, Ask::new))
                    .toList();

            assertThat(answers.stream().map(Futures::await))
                    .containsExactlyElementsOf(
                            IntStream.range(0, 300).mapToObj(i -> "id/" + i % 3).toList());
            assertThat(incarnations).hasValue(300);
        }
    }

    @Test
    void anEntityAnswersOnTheThreadThatAsksAndOneThatIsSilentTimesOut() {
        try (ActorRuntime runtime = new ActorRuntime();
                Entities<Ask> entities = runtime.entities(
                        "e",
                        Ask.class,
                        Duration.ofMillis(300),
                        entity -> Behaviors.receiveMessage(ask -> {
                            if (!entity.id().equals("silent")) {
                                ask.replyTo().tell(Thread.currentThread().getName());
                            }
                            return Behaviors.same();
                        }))) {
            // The region starts on another thread, which also takes the messages that come meanwhile.
            Patience.until(() -> assertThat(entities.ask("id", Ask::new))
                    .isCompletedWithValue(Thread.currentThread().getName()));

            assertThatThrownBy(() -> Futures.await(entities.ask("silent", Ask::new)))
                    .hasRootCauseInstanceOf(TimeoutException.class);
        }
    }

    @Test
    void anEntityHasOneThreadAtATimeHoweverManyAsk() {
        int[] count = {0};
        try (ActorRuntime runtime = new ActorRuntime();
                Entities<Ask> entities = runtime.entities(
                        "e",
                        Ask.class,
                        Duration.ofSeconds(60),
                        entity -> Behaviors.receiveMessage(ask -> {
                            ask.replyTo().tell(Integer.toString(++count[0]));
                            return count[0] % 100 == 0 ? entity.passivate() : Behaviors.same();
                        }))) {
            List<CompletableFuture<List<String>>> askers = IntStream.range(0, 8)
                    .mapToObj(asker -> CompletableFuture.supplyAsync(
                            () -> IntStream.range(0, 2000)
                                    .mapToObj(i -> Futures.await(entities.ask("id", Ask::new)))
                                    .toList(),
                            task -> new Thread(task).start()))
                    .toList();

            assertThat(askers.stream()
                            .flatMap(asker -> asker.join().stream())
                            .distinct()
                            .count())
                    .isEqualTo(16_000);
        }
    }
}

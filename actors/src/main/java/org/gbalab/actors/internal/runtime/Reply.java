package org.gbalab.actors.internal.runtime;

import akka.actor.ActorPath;
import akka.actor.ActorPaths;
import akka.actor.Cancellable;
import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeoutException;

/**
 * The address for one answer inside this process. Akka's own sets a timer for every question, although an entity on
 * {@link org.gbalab.actors.internal.CallerRuns} has often answered by the time that it has been told.
 */
@SuppressWarnings("serial") // It never leaves the process.
final class Reply<R> implements ActorRef<R> {
    private static final ActorPath PATH = ActorPaths.fromString("akka://gbalab/temp/reply");

    private final CompletableFuture<R> answer = new CompletableFuture<>();

    /** To be called once the question has been sent. The stage fails with a {@link TimeoutException} if no answer comes. */
    @SuppressWarnings("FutureReturnValueIgnored") // Cancelling cannot fail.
    CompletionStage<R> within(Duration timeout, ActorSystem<?> system) {
        if (!answer.isDone()) {
            Runnable giveUp = () -> answer.completeExceptionally(
                    new TimeoutException("an actor has not answered within " + timeout.toMillis() + " ms"));
            try {
                Cancellable timer = system.scheduler().scheduleOnce(timeout, giveUp, system.executionContext());
                answer.thenRun(timer::cancel);
            } catch (IllegalStateException ended) {
                giveUp.run();
            }
        }
        return answer;
    }

    @Override
    public void tell(R message) {
        answer.complete(message);
    }

    @Override
    public <U extends R> ActorRef<U> narrow() {
        return unsafeUpcast();
    }

    @Override
    @SuppressWarnings("unchecked") // As the name says.
    public <U> ActorRef<U> unsafeUpcast() {
        return (ActorRef<U>) this;
    }

    @Override
    public ActorPath path() {
        return PATH;
    }

    @Override
    public int compareTo(ActorRef<?> other) {
        return PATH.compareTo(other.path());
    }
}

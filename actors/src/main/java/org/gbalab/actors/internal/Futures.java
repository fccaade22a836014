package org.gbalab.actors.internal;

import static java.util.Objects.requireNonNullElse;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import org.gbalab.protocol.LabException;

/** The things that {@link CompletionStage} makes awkward. */
public final class Futures {
    private Futures() {}

    /** Blocks for a stage that ends by itself, and throws its failure unwrapped. */
    public static <T> T await(CompletionStage<T> stage) {
        try {
            return stage.toCompletableFuture().get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new LabException("interrupted while waiting", e);
        } catch (ExecutionException e) {
            throw cause(e) instanceof RuntimeException failure ? failure : new LabException(message(e), e);
        }
    }

    /**
     * A stage whose dependents run on the thread that completes it. Those of Akka's own stages go to the common pool, which on two
     * cores starts a thread for each.
     */
    @SuppressWarnings("FutureReturnValueIgnored") // Its failure goes into the result.
    public static <T> CompletionStage<T> direct(CompletionStage<T> ofAkka) {
        CompletableFuture<T> result = new CompletableFuture<>();
        ofAkka.handleAsync(
                (value, failure) -> failure == null ? result.complete(value) : result.completeExceptionally(failure),
                Runnable::run);
        return result;
    }

    /** The failure inside the wrappers that stages add. */
    public static Throwable cause(Throwable failure) {
        Throwable inner = failure.getCause();
        return inner != null && (failure instanceof CompletionException || failure instanceof ExecutionException)
                ? cause(inner)
                : failure;
    }

    public static String message(Throwable failure) {
        Throwable cause = cause(failure);
        return requireNonNullElse(cause.getMessage(), cause.getClass().getSimpleName());
    }
}

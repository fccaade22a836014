package org.gbalab.cli.internal;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.concurrent.CompletableFuture;

/** While this is open, Ctrl-C asks a run to stop, and holds the process until the run has cleaned up and written its results. */
final class Interruption implements AutoCloseable {
    /** Longer than any of the lab's steps waits by default. */
    private static final long PATIENCE_SECONDS = 60;

    private final CompletableFuture<Boolean> finished = new CompletableFuture<>();

    Interruption(CompletableFuture<Boolean> request) {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            if (finished.isDone()) {
                return;
            }
            request.complete(true);
            Output.error("stopping after this step, to remove the scenario's subscribers and write the results");
            if (!finished.completeOnTimeout(false, PATIENCE_SECONDS, SECONDS).join()) {
                Output.error(
                        "the step has not ended, so the results are not written; see \"subscriber list\" for what stays");
            }
        }));
    }

    @Override
    public void close() {
        finished.complete(true);
    }
}

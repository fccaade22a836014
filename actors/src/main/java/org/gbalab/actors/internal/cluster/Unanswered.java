package org.gbalab.actors.internal.cluster;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;

/** The requests to entities that still wait for their answer. Akka does not tell which of them went to a member that is lost. */
final class Unanswered {
    private final Set<Runnable> sendings = ConcurrentHashMap.newKeySet();

    /** {@code send} sends the request that {@code answer} waits for. */
    <R> CompletionStage<R> until(CompletionStage<R> answer, Runnable send) {
        sendings.add(send);
        return answer.whenComplete((reply, failure) -> sendings.remove(send));
    }

    void sendAgain() {
        List.copyOf(sendings).forEach(Runnable::run);
    }
}

package org.gbalab.nafkc.internal;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.gbalab.nafkc.internal.TestKeys.PATIENCE;

import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import org.gbalab.actors.internal.Quota;
import org.gbalab.actors.internal.runtime.ActorRuntime;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.internal.diameter.Answer;
import org.gbalab.protocol.internal.diameter.NafKeyRequest;

/** Stands for the BSF: it gives everyone the same answer, and notes what was asked. */
public final class TestZn {
    private final List<NafKeyRequest> requests = new CopyOnWriteArrayList<>();
    private volatile CompletionStage<Answer> answer;

    public TestZn(Answer first) {
        answer = completedFuture(first);
    }

    public void answerWith(Answer next) {
        answer = completedFuture(next);
    }

    public void fallSilent() {
        answer = failedFuture(new LabException("no answer in time"));
    }

    public List<NafKeyRequest> requests() {
        return List.copyOf(requests);
    }

    /** An empty cache in front of it. */
    public KeyCache cache(ActorRuntime runtime, String gsid) {
        return new KeyCache(runtime, new Quota(100), PATIENCE, new ZnKeys(this::ask, runtime.clock()), gsid);
    }

    private CompletionStage<Answer> ask(NafKeyRequest request) {
        requests.add(request);
        return answer;
    }
}

package org.gbalab.load.internal;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.gbalab.actors.internal.Futures;
import org.gbalab.auc.internal.Subscription;
import org.gbalab.bsf.internal.Hss;
import org.gbalab.net.internal.Resources;
import org.gbalab.net.internal.Sockets;
import org.gbalab.net.internal.context.NodeContext;
import org.gbalab.protocol.aka.AkaAlgorithm;
import org.gbalab.protocol.aka.AuthenticationVector;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.internal.diameter.VectorRequest;

/** Asks for vectors as a BSF does, and checks each as the card would. */
@SuppressWarnings("FutureReturnValueIgnored") // Each stage ends in the meter.
final class Vectors implements Workload {
    /** What the BSF and the card would remember of one subscriber. */
    private static final class Asked {
        final Subscription subscription;
        final long[] lastSeq = new long[Sqn.IND_SLOTS];
        final long[] seenAt = new long[Sqn.IND_SLOTS];
        volatile Optional<Instant> gussTimestamp = Optional.empty();

        Asked(Subscription subscription) {
            this.subscription = subscription;
            Arrays.fill(lastSeq, -1);
        }

        /** Answers may overtake each other, so a lower number passes if it was asked for before the higher one came. */
        synchronized boolean isNew(Sqn sqn, long askedAt) {
            int slot = sqn.ind();
            if (sqn.seq() <= lastSeq[slot]) {
                return sqn.seq() < lastSeq[slot] && askedAt - seenAt[slot] < 0;
            }
            lastSeq[slot] = sqn.seq();
            seenAt[slot] = System.nanoTime();
            return true;
        }
    }

    private final List<Asked> subscribers;
    private final Hss hss;
    private final Sockets sockets;

    Vectors(NodeContext context, List<Subscription> subscribers, Resources resources) {
        this.subscribers = subscribers.stream().map(Asked::new).toList();
        sockets = context.sockets();
        hss = Hss.of(context);
        Futures.await(resources.add(hss.client()).start());
    }

    @Override
    public CompletionStage<?> runLane(Meter meter) {
        CompletableFuture<Boolean> ended = new CompletableFuture<>();
        proceed(meter, ended, false);
        return ended;
    }

    /** A request that fails at once would otherwise start the next from inside itself, without end. */
    private void proceed(Meter meter, CompletableFuture<Boolean> ended, boolean afterFailure) {
        meter.next()
                .ifPresentOrElse(
                        turn -> {
                            long early = turn.due() - System.nanoTime();
                            if (early > 0 || afterFailure) {
                                sockets.schedule(Duration.ofNanos(Math.max(0, early)), () -> ask(turn, meter, ended));
                            } else {
                                ask(turn, meter, ended);
                            }
                        },
                        () -> ended.complete(true));
    }

    private void ask(Meter.Turn turn, Meter meter, CompletableFuture<Boolean> ended) {
        Asked asked = subscribers.get((int) (turn.number() % subscribers.size()));
        long askedAt = System.nanoTime();
        hss.ask(new VectorRequest(asked.subscription.impi(), Optional.empty(), asked.gussTimestamp))
                .thenAccept(reply -> {
                    Optional<String> fault = fault(asked, askedAt, reply);
                    if (reply instanceof Hss.Unavailable) {
                        meter.recordUnreached(turn, fault.orElseThrow());
                    } else {
                        meter.record(turn, fault);
                    }
                    proceed(meter, ended, fault.isPresent());
                })
                .whenComplete((done, bug) -> Optional.ofNullable(bug).ifPresent(ended::completeExceptionally));
    }

    private static Optional<String> fault(Asked asked, long askedAt, Hss.Reply reply) {
        if (!(reply instanceof Hss.Vector issued)) {
            return Optional.of(
                    reply instanceof Hss.Refused refused
                            ? refused.why()
                            : "there is no vector from the HSS: " + ((Hss.Unavailable) reply).why());
        }
        issued.answer().guss().ifPresent(guss -> asked.gussTimestamp = guss.timestamp());
        AuthenticationVector vector = issued.answer().vector();
        AkaAlgorithm keys = asked.subscription.algorithm();
        Sqn sqn = Sqn.of(
                vector.autn().concealedSqn().xor(keys.f2345(vector.rand()).ak()));
        if (!keys.vector(vector.rand(), sqn, vector.autn().amf()).equals(vector)) {
            return Optional.of("the vector was not made with the subscriber's keys");
        }
        return asked.isNew(sqn, askedAt)
                ? Optional.empty()
                : Optional.of("the HSS has issued an SQN twice, or gone back to a lower one");
    }
}

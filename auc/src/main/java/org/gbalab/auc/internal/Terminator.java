package org.gbalab.auc.internal;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import org.gbalab.actors.internal.Futures;
import org.gbalab.net.internal.Sockets;
import org.gbalab.net.internal.diameter.ConnectedPeers;
import org.gbalab.protocol.internal.diameter.Answer;
import org.gbalab.protocol.internal.diameter.Command;
import org.gbalab.protocol.internal.diameter.RegistrationTermination;
import org.gbalab.protocol.internal.diameter.Result;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells S-CSCFs of the subscribers who have been removed, with an RTR (TS 29.228 6.1.3). What is still to be told is in the
 * store, so an S-CSCF that was away hears of it later, and from whichever member of a cluster it is connected to.
 */
final class Terminator implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Terminator.class);
    private static final Duration INTERVAL = Duration.ofSeconds(2);

    /** Some S-CSCFs never answer for a user whom they have forgotten. */
    private static final int MAX_TRIES = 3;

    private static final int ROUNDS_AFTER_A_RELAY_FAILED = 15;

    private final Map<String, Integer> roundsToSkip = new ConcurrentHashMap<>();
    private final SubscriberStore store;
    private final ConnectedPeers peers;
    private CompletionStage<?> latest = completedFuture(true);
    private volatile boolean closed;

    Terminator(SubscriberStore store, ConnectedPeers peers) {
        this.store = store;
        this.peers = peers;
    }

    /** Runs a round every so often, until it is closed. */
    void keepTrying(Sockets sockets) {
        sockets.schedule(INTERVAL, () -> {
            if (!closed) {
                round().whenComplete((done, never) -> keepTrying(sockets));
            }
        });
    }

    /** Sends what is due, after any round that is under way. The stage never fails: what was not answered stays due. */
    synchronized CompletionStage<?> round() {
        latest = latest.thenCompose(earlier ->
                        store.submit(records -> records.registrations().terminations(this::isWorthTrying)))
                .thenCompose(due -> CompletableFuture.allOf(due.stream()
                        .map(each -> send(each).toCompletableFuture())
                        .toArray(CompletableFuture<?>[]::new)))
                .exceptionally(failure -> {
                    LOG.debug("An RTR will be sent again: {}", Futures.message(failure));
                    return null;
                });
        return latest;
    }

    private boolean isWorthTrying(String host) {
        return peers.isConnected(host)
                || (peers.hasRelay()
                        && roundsToSkip.compute(host, (key, left) -> left == null || left == 0 ? null : left - 1)
                                == null);
    }

    /** All of a user's public identities register together, so the first stands for them (6.5.2.2). Some S-CSCFs ignore an RTR without one. */
    private CompletionStage<Boolean> send(Registrations.Termination due) {
        return peers.ask(
                        due.peer(),
                        Command.CX_REGISTRATION_TERMINATION,
                        new RegistrationTermination(due.impi(), List.of(due.impu())).toAvps())
                .exceptionally(failure -> Answer.refusal(Result.TOO_BUSY, Futures.message(failure)))
                .thenCompose(answer -> store.submit(
                        SubscriberStore.Table.TERMINATION,
                        due.impi() + " " + due.peer().host(),
                        records -> settle(records.registrations(), due, answer)));
    }

    /** Returns whether the RTR is done with. */
    private boolean settle(Registrations registrations, Registrations.Termination due, Answer answer)
            throws SQLException {
        if (answer.result().equals(Result.UNABLE_TO_DELIVER)
                && !peers.isConnected(due.peer().host())) {
            // A relay does not have the S-CSCF either, so that is still away.
            roundsToSkip.put(due.peer().host(), ROUNDS_AFTER_A_RELAY_FAILED);
            return false;
        }
        if (answer.result().equals(Result.TOO_BUSY) && due.tries() + 1 < MAX_TRIES) {
            registrations.countTry(due);
            return false;
        }
        if (!answer.result().isSuccess()) {
            LOG.warn(
                    "{} may still have {} registered: the RTR ended with {}",
                    due.peer().host(),
                    due.impi(),
                    answer);
        }
        registrations.forgetTermination(due.peer().host(), due.impi());
        return true;
    }

    @Override
    public void close() {
        closed = true;
    }
}

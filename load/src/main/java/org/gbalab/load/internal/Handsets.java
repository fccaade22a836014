package org.gbalab.load.internal;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.gbalab.auc.internal.Subscription;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.protocol.gba.TerminalId;
import org.gbalab.ue.Outcome;
import org.gbalab.ue.internal.Me;
import org.gbalab.ue.internal.MeModel;
import org.gbalab.uicc.internal.CardOrder;
import org.gbalab.uicc.internal.CardProfile;
import org.gbalab.uicc.internal.SimulatedCard;

/** MEs with simulated cards whose memory is in RAM. An ME waits for each answer, so each lane is a thread. */
final class Handsets implements Workload {
    private final List<Me> handsets;
    private final Function<Me, Outcome<?>> flow;
    private final ThreadFactory threads = new DefaultThreadFactory("handset", true);

    /** The cards are started up beforehand, as those of phones that have been on for a while. */
    Handsets(LabRuntime lab, List<Subscription> subscribers, Function<Me, Outcome<?>> flow) {
        this.flow = flow;
        CardProfile profile = CardProfile.builtIn(CardProfile.DEFAULT);
        String keyCenter = lab.context().settings().text("key-center.name");
        MeModel model = lab.meModel();
        handsets = subscribers.parallelStream()
                .map(subscriber -> {
                    CardOrder order = CardOrder.of(subscriber.toData(), keyCenter);
                    Me me = new Me(
                            model,
                            TerminalId.ofImei(LabRuntime.imeiFor(order.imsi())),
                            new SimulatedCard(
                                    profile.personalise(order),
                                    lab.context().runtime().randomness(),
                                    memory -> {},
                                    () -> {}));
                    me.switchOn().orElseThrow();
                    return me;
                })
                .toList();
    }

    @Override
    public CompletionStage<?> runLane(Meter meter) {
        return CompletableFuture.runAsync(
                () -> {
                    for (Optional<Meter.Turn> turn = meter.next(); turn.isPresent(); turn = meter.next()) {
                        while (turn.get().due() - System.nanoTime() > 0) {
                            LockSupport.parkNanos(turn.get().due() - System.nanoTime());
                        }
                        Outcome<?> outcome =
                                flow.apply(handsets.get((int) (turn.get().number() % handsets.size())));
                        if (!(outcome instanceof Outcome.Failed<?> failed)) {
                            meter.record(turn.get(), Optional.empty());
                        } else if (failed.reason() == Outcome.Reason.NETWORK_UNAVAILABLE) {
                            meter.recordUnreached(turn.get(), failed.message());
                        } else {
                            meter.record(turn.get(), Optional.of(failed.message()));
                        }
                    }
                },
                lane -> threads.newThread(lane).start());
    }
}

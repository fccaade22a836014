package org.gbalab.load.internal;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gbalab.actors.internal.Futures;
import org.gbalab.auc.internal.Auc;
import org.gbalab.auc.internal.Subscription;
import org.gbalab.bsf.internal.Bsf;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.lab.internal.monitor.Monitors;
import org.gbalab.nafkc.internal.keycenter.KeyCenter;
import org.gbalab.net.internal.Resources;
import org.gbalab.net.internal.node.NodeType;
import org.gbalab.protocol.gba.ApplicationPair;
import org.gbalab.ue.internal.Me;

/** The flows that can be run under load. Every answer is checked, as it is in a single run. */
public enum Load {
    /** Zh alone. */
    VECTORS(Set.of(Auc.TYPE)),
    /** A whole run on Ub, with its request on Zh. */
    BOOTSTRAP(Set.of(Auc.TYPE, Bsf.TYPE)),
    /** Bootstrapping, and then a new Ks_local over a new TLS connection. */
    LOCAL_KEY(Set.of(Auc.TYPE, Bsf.TYPE, KeyCenter.TYPE));

    /** The second that has just passed. */
    public record Progress(long second, boolean warmingUp, long completed, long failed) {}

    @SuppressWarnings("ImmutableEnumChecker") // It is a copy that cannot be changed.
    private final Set<NodeType> nodes;

    Load(Set<NodeType> nodes) {
        this.nodes = Set.copyOf(nodes);
    }

    /** Those that it needs in a lab of its own. */
    public Set<NodeType> nodes() {
        return nodes;
    }

    /** Blocks until the plan is carried out. */
    public Figures run(LabRuntime lab, List<Subscription> subscribers, Plan plan, Consumer<Progress> onProgress) {
        return run(lab, subscribers, plan, false, onProgress);
    }

    /** With {@code ofTheLab}, the load is on the lab's other processes, so they are asked for their processor time too. */
    public Figures run(
            LabRuntime lab,
            List<Subscription> subscribers,
            Plan plan,
            boolean ofTheLab,
            Consumer<Progress> onProgress) {
        try (Resources resources = new Resources()) {
            Workload workload = switch (this) {
                case VECTORS -> new Vectors(lab.context(), subscribers, resources);
                case BOOTSTRAP -> new Handsets(lab, subscribers, Me::bootstrap);
                case LOCAL_KEY -> new Handsets(lab, subscribers, me -> me.renewLocalKey(ApplicationPair.PLATFORM));
            };
            Meter meter = new Meter(plan);
            CompletableFuture<Figures> figures = CompletableFuture.allOf(IntStream.range(0, plan.concurrency())
                            .mapToObj(lane -> new CompletableFuture<Meter>()
                                    .completeOnTimeout(meter, plan.startOf(lane).toMillis(), MILLISECONDS)
                                    .thenCompose(workload::runLane))
                            .toArray(CompletableFuture<?>[]::new))
                    .thenApply(ended -> meter.figures());
            Monitors monitors = new Monitors(lab);
            Supplier<CpuCost.Reading> reading =
                    () -> new CpuCost.Reading(monitors.cpuTimes(ofTheLab), meter.allCompleted.sum());
            // The first request is slow, so it is made before any that counts.
            CpuCost.Reading first = reading.get();
            long completed = 0;
            for (long second = 1; ; second++) {
                boolean warmingUp = meter.isWarmingUp();
                Optional<Figures> result =
                        Futures.await(figures.thenApply(Optional::of).completeOnTimeout(Optional.empty(), 1, SECONDS));
                if (result.isPresent()) {
                    return result.get().with(CpuCost.between(first, reading.get(), lab.id()));
                }
                if (warmingUp && !meter.isWarmingUp()) {
                    first = reading.get();
                }
                long before = completed;
                completed = meter.allCompleted.sum();
                onProgress.accept(new Progress(second, warmingUp, completed - before, meter.allFailed.sumThenReset()));
            }
        }
    }
}

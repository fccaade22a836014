package org.gbalab.load.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.gbalab.actors.internal.Futures;
import org.gbalab.auc.internal.Subscription;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.net.internal.Resources;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.subscriber.Plmn;
import org.gbalab.testkit.internal.Patience;
import org.gbalab.testkit.internal.Shell;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LoadTest {
    private static final Plan BRIEF = new Plan(Duration.ZERO, Duration.ofSeconds(1), 3, OptionalInt.empty());

    @ParameterizedTest
    @CsvSource({
        "VECTORS, the vector was not made with the subscriber's keys",
        "BOOTSTRAP, the card refuses the BSF's challenge",
        "LOCAL_KEY, the card refuses the BSF's challenge"
    })
    void everyAnswerIsCheckedAndFailuresAreGrouped(Load load, String cause) {
        List<Subscription> known = Population.invented(Plmn.TEST, 3).toList();
        List<Subscription> others = Population.invented(Plmn.TEST, 5).toList();
        try (LabRuntime lab = LabRuntime.throwAway(Map.of(), Set.of())) {
            Population.provision(lab.folder(), lab.context().settings(), known.stream());
            lab.network().start(load.nodes());

            assertThat(load.run(lab, known, BRIEF, progress -> {}))
                    .returns(0L, Figures::failed)
                    .matches(figures -> figures.completed() > 0)
                    .satisfies(figures -> assertThat(figures.cpu())
                            .singleElement()
                            .satisfies(cost -> {
                                assertThat(cost.of()).contains("generator", "auc");
                                assertThat(cost.microsPerFlow()).isPositive();
                            }));

            Figures wrongKeys = load.run(lab, others.subList(0, 3), BRIEF, progress -> {});
            assertThat(wrongKeys.completed()).isZero();
            assertThat(wrongKeys.failures().keySet()).singleElement().asString().contains(cause);
            assertThat(load.run(lab, others.subList(3, 5), BRIEF, progress -> {})
                            .failures()
                            .keySet())
                    .singleElement()
                    .asString()
                    .endsWith("the HSS does not know *");
        }
    }

    @Test
    void atAFixedRateLatencyRunsFromWhenAFlowWasDue() {
        Meter meter = new Meter(new Plan(Duration.ZERO, Duration.ofHours(1), 1, OptionalInt.of(4)));
        Meter.Turn first = meter.next().orElseThrow();
        assertThat(meter.next().orElseThrow().due() - first.due()).isEqualTo(250_000_000);

        Patience.until(() -> assertThat(System.nanoTime() - first.due()).isGreaterThan(100_000_000));
        meter.record(first, Optional.empty());

        assertThat(meter.figures().percentiles().get("max")).isGreaterThanOrEqualTo(100);
    }

    @Test
    void flowsThatNeverGotTheirTurnCountAsMissed() {
        Meter meter = new Meter(new Plan(Duration.ZERO, Duration.ofSeconds(100), 1, OptionalInt.of(50)));
        meter.record(meter.next().orElseThrow(), Optional.empty());

        assertThat(meter.figures()).returns(1L, Figures::completed).returns(4999L, Figures::missed);
    }

    @Test
    void anAucThatGoesBackIsCaught() {
        List<Subscription> one = Population.invented(Plmn.TEST, 1).toList();
        try (LabRuntime lab = LabRuntime.throwAway(Map.of(), Set.of());
                Resources resources = new Resources()) {
            Population.provision(lab.folder(), lab.context().settings(), one.stream());
            lab.network().start(Load.VECTORS.nodes());
            Vectors vectors = new Vectors(lab.context(), one, resources);
            Futures.await(vectors.runLane(new Meter(BRIEF)));
            lab.administer(administration -> administration.setSqn(one.get(0).imsi(), Sqn.ZERO));
            Meter again = new Meter(BRIEF);
            Futures.await(vectors.runLane(again));

            assertThat(again.figures().failures().keySet())
                    .singleElement()
                    .asString()
                    .contains("issued an SQN twice");
        }
    }

    @Test
    void aTargetThatCannotBeReachedEndsTheRunEarly() {
        try (LabRuntime lab =
                LabRuntime.throwAway(Map.of("ue.bsf.address", "127.0.0.1:" + Shell.freePort()), Set.of())) {
            Plan hours = new Plan(Duration.ofHours(1), Duration.ofHours(1), 1, OptionalInt.of(10));

            assertThat(Load.BOOTSTRAP
                            .run(lab, Population.invented(Plmn.TEST, 1).toList(), hours, progress -> {})
                            .failures()
                            .keySet())
                    .singleElement()
                    .asString()
                    .contains("no flow got through", "the BSF cannot be reached");
        }
    }

    @Test
    void theWarmUpDoesNotCount() {
        Meter meter = new Meter(new Plan(Duration.ofHours(1), Duration.ofSeconds(1), 1, OptionalInt.empty()));
        meter.record(meter.next().orElseThrow(), Optional.empty());
        meter.record(meter.next().orElseThrow(), Optional.of("no"));

        assertThat(meter.figures()).returns(0L, Figures::completed).returns(0L, Figures::failed);
    }

    @Test
    void aFileIsReadAsAnImportReadsItAndSaysWhatWasAssumed(@TempDir Path folder) throws IOException {
        String key = "11".repeat(16);
        Path file = Files.writeString(
                folder.resolve("theirs.csv"),
                "imsi,k,opc,sqn,msisdn\n001010000000001," + key + "," + key + ",1000,15550100\n");
        List<String> notes = new ArrayList<>();

        assertThat(Population.read(file, new Fields(Map.of()), Plmn.TEST, 1, notes::add)
                        .get(0)
                        .gba()
                        .impus())
                .contains("tel:+15550100");
        assertThat(notes).anyMatch(note -> note.contains("hex"));
    }
}

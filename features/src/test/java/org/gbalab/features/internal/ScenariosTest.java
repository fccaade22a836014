package org.gbalab.features.internal;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.gbalab.actors.internal.Randomness;
import org.gbalab.features.internal.target.Target;
import org.gbalab.lab.internal.LabInit;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.lab.internal.Nodes;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.subscriber.SubscriberData;
import org.gbalab.ue.internal.card.PinPad;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScenariosTest {
    private static final String ALICE = "Given a subscriber \"alice\" with a GBA_U ISIM\n";
    /** Each of these is false after "alice" has established a local key and "bob" has done nothing. */
    @Test
    void aThenThatIsNotTrueFails(@TempDir Path folder) throws IOException {
        List<String> lies = List.of(
                "it fails with \"\"",
                "the Key Center answers 403",
                "the NAF answers 200",
                "the BSF answers 200 with \"nonsense\"",
                "the BSF's answers are \"200\"",
                "the BSF's answer lacks \"btid\"",
                "Zn answers 5403",
                "no Zn request was sent",
                "a Ub request holds \"nonsense\"",
                "no Ub message holds \"Digest\"",
                "the ladder does not show \"MAR\"",
                "the diagnosis is \"unknown\"",
                "the card of \"alice\" holds no Ks_local",
                "the terminal of \"alice\" holds no Ks_local",
                "the card and the terminal of \"bob\" hold the same Ks_local",
                "the Ks_local of \"alice\" was reused",
                "the Ks_local of \"alice\" expires within 1 minute",
                "the Counter Limit of \"alice\" is 00",
                "\"bob\" is bootstrapped with GBA_U",
                "the NAF has no Ks_int_NAF",
                "no APDU message holds \"90 00\"",
                "the card's last status word is 6985",
                "the digest proves the password \"x\"",
                "it fails",
                "it took less than 0 milliseconds",
                "the B-TID of \"alice\" has changed",
                "the B-TID of \"bob\" has not changed",
                "a deviation was noted",
                "the deviation \"file-too-small\" was noted",
                "the deviation \"file-to-small\" was not noted",
                "the AuC answers 5401",
                "the registrar has 1 contact of \"alice\"",
                "nobody wrote this step");
        String scenario =
                "Scenario: s\nGiven a subscriber \"alice\" with a GBA_U ISIM\nAnd a subscriber \"bob\" with a GBA_U ISIM\nAnd \"alice\" has established a local key\nThen ";
        Path file = Files.writeString(
                folder.resolve("lies.feature"),
                "\ufeffFeature: f\r\n"
                        + Stream.concat(Stream.of("it succeeds"), lies.stream())
                                .map(step -> scenario + step + "\n")
                                .collect(joining()),
                UTF_16LE);

        List<ScenarioResult> results = Scenarios.run(List.of(file), "", Target.throwAway(), Map.of(), result -> {});
        assertThat(results)
                .map(ScenarioResult::problem)
                .noneMatch(problem -> problem.contains("Expect") || problem.contains("Optional"))
                .anyMatch(problem -> problem.contains("\nthe Key Center answered 200, not 403\n"));
        List<String> problems = results.stream()
                .map(result -> result.problem().lines().findFirst().orElse("").replaceFirst("line \\d+: ", ""))
                .toList();

        assertThat(problems.get(0)).isEmpty();
        assertThat(problems.subList(1, problems.size())).isEqualTo(lies);
    }

    @Test
    void aMistypedStepGetsTheNearest(@TempDir Path folder) throws IOException {
        assertThat(run(folder, Target.throwAway(), "Given a subscriber \"carol\" with GBA_U ISIM")
                        .problem())
                .endsWith("the nearest is: a subscriber \"alice\" with a GBA_U ISIM");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "given the setting \"a\" is \"b\"\nGiven the BSF stops",
                "Gven the BSF stops\nGiven the BSF stops",
                "Given the BSF stops\nScenario Outline: o\nWhen \"<a>\" bootstraps\nExamples:\n| a |",
                ""
            })
    void aStepThatWouldSilentlyVanishIsRefused(String steps, @TempDir Path folder) {
        assertThatThrownBy(() -> run(folder, Target.throwAway(), steps))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("one.feature: line ");
    }

    @Test
    void aFailedFlowNeedsAThen(@TempDir Path folder) throws IOException {
        String steps = ALICE + "And the BSF stops\nWhen \"alice\" bootstraps\n";
        assertThat(run(folder, Target.throwAway(), steps).problem()).contains("no Then follows");
        assertThat(run(folder, Target.throwAway(), steps + "Then it fails with \"the BSF cannot be reached\"")
                        .problem())
                .isEmpty();
    }

    @Test
    void aFaultThatNeverStrikesFailsItsScenario(@TempDir Path folder) throws IOException {
        ScenarioResult result = run(
                folder,
                Target.throwAway(),
                ALICE + "And the next Zn request is dropped\nAnd \"alice\" has bootstrapped");
        assertThat(result.status()).isEqualTo(ScenarioResult.Status.FAILED);
        assertThat(result.problem()).contains("no message came for this fault");
    }

    @Test
    void onOtherTargetsAStepRunsOrIsReportedButNeverJustPasses(@TempDir Path folder) throws IOException {
        try (LabRuntime lab = LabRuntime.throwAway(Map.of(), Nodes.network())) {
            Imsi imsi = new Imsi("001010000000001");
            lab.administer(
                    administration -> administration.add(LabInit.randomSubscriber(imsi, GbaMode.U, new Randomness())));
            Optional<Target.GivenCard> card = Optional.of(new Target.GivenCard(
                    resources -> resources.add(lab.insertCard(imsi)), PinPad.empty(), "00101000000000"));
            List<Target> targets = List.of(
                    target(Target.Kind.RUNNING, lab, Optional.empty()),
                    target(Target.Kind.FOREIGN, lab, card),
                    target(Target.Kind.THROW_AWAY, lab, card));
            Map<String, String> expected = new LinkedHashMap<>();
            expected.put(
                    "When \"alice\" establishes a local key\nThen the card and the terminal of \"alice\" hold the same Ks_local",
                    "PASSED PASSED PASSED");
            expected.put("When \"alice\" bootstraps\nThen no Zh request was sent", "FAILED NOT_APPLICABLE FAILED");
            expected.put(
                    "When \"alice\" bootstraps\nThen the ladder does not show \"MAR\"", "FAILED NOT_APPLICABLE FAILED");
            expected.put(
                    "And the Key Center blocks the terminal of \"alice\"\nWhen \"alice\" establishes a local key\nThen the Key Center answers 403\nAnd no Zn request was sent\nAnd the card of \"alice\" holds no Ks_local",
                    "PASSED NOT_APPLICABLE NOT_APPLICABLE");
            expected.put(
                    "When \"alice\" establishes a local key\nThen the Key Center answers 200", "PASSED PASSED PASSED");
            expected.put(
                    "When \"alice\" bootstraps\nThen the ladder shows, in this order:\n| Ub: 403 |",
                    "FAILED FAILED FAILED");
            expected.put("And 1 hour passes", "NOT_APPLICABLE NOT_APPLICABLE PASSED");
            expected.put(
                    "Then the card of \"alice\" answers:\n| 0020000a08 3030303030303030 | 63c2 |",
                    "PASSED NOT_APPLICABLE NOT_APPLICABLE");
            for (Map.Entry<String, String> steps : expected.entrySet()) {
                List<ScenarioResult> results = new ArrayList<>();
                for (Target target : targets) {
                    results.add(run(folder, target, ALICE + steps.getKey()));
                }
                assertThat(results.stream()
                                .map(result -> result.status().name())
                                .collect(joining(" ")))
                        .as(results.toString())
                        .isEqualTo(steps.getValue());
            }
            assertThat(lab.<List<SubscriberData>>administer(administration -> administration.list("", 10, false)))
                    .as("scenarios leave no subscriber behind")
                    .hasSize(1);
        }
    }

    private static Target target(Target.Kind kind, LabRuntime lab, Optional<Target.GivenCard> card) {
        return new Target(kind, lab.folder(), Map.of(), card, (name, trace) -> event -> {}).requireUsable();
    }

    private static ScenarioResult run(Path folder, Target target, String steps) throws IOException {
        return Scenarios.run(
                        List.of(Files.writeString(folder.resolve("one.feature"), "Feature: f\nScenario: s\n" + steps)),
                        "",
                        target,
                        Map.of(),
                        result -> {})
                .get(0);
    }
}

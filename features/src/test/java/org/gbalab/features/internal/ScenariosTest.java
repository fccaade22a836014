package org.gbalab.features.internal;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScenariosTest {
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

        List<String> problems = Scenarios.run(List.of(file), "", Map.of(), result -> {}).stream()
                .map(result -> result.problem().lines().findFirst().orElse("").replaceFirst("line \\d+: ", ""))
                .toList();

        assertThat(problems.get(0)).isEmpty();
        assertThat(problems.subList(1, problems.size())).isEqualTo(lies);
    }
}

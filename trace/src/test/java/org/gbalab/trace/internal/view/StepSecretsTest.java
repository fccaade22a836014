package org.gbalab.trace.internal.view;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StepSecretsTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "\"al\" types the PIN 4711                         | \"al\" types the PIN #",
                "\"al\" enters PUK1 \"12345678\" and then 0000     | \"al\" enters PUK1 \"#\" and then #",
                "changes the barring password from \"1\" to \"23\" | changes the barring password from \"#\" to \"#\"",
                "the setting \"xcap.barring-password\" is \"0815\" | the setting \"xcap.barring-password\" is \"#\"",
                "the profile is \"digest-password = ab, x = 1\"    | the profile is \"digest-password = #, x = 1\"",
                "the profile is pins { universal = 9876 }          | the profile is pins { universal = # }",
                "is \"akav2-password\" and says \"CK\"             | is \"akav2-password\" and says \"CK\"",
                "an APDU holds 002000010834373131ffffffff          | an APDU holds 0020000108#",
                "it fails for the reason \"pin\"                   | it fails for the reason \"pin\"",
                "the card's last status word is 9862               | the card's last status word is 9862"
            })
    void aCodeIsHiddenEvenWhenKeysAreShown(String step, String shown) {
        assertThat(new StepSecrets(List.of(step), true).hideIn(step)).isEqualTo(shown.replace("#", "(hidden)"));
    }

    @Test
    void aFailureDoesNotRepeatAnotherStepsPin() {
        assertThat(new StepSecrets(List.of("types the PIN 12345678"), true).hideIn("12345678 as 083132333435363738"))
                .isEqualTo("(hidden) as 08(hidden)");
    }

    @Test
    void whatMayBeAKeyShowsOnlyOnRequest() {
        String failure = "89000010100000000018 answered db08a54211d5e3ba50bf9000";

        assertThat(new StepSecrets(List.of(), false).hideIn(failure))
                .isEqualTo("89000010100000000018 answered (hidden)");
        assertThat(new StepSecrets(List.of(), true).hideIn(failure)).isEqualTo(failure);
    }
}

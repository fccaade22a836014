package org.gbalab.actors.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.typesafe.config.ConfigFactory;
import java.util.Set;
import org.junit.jupiter.api.Test;

class SettingsTest {
    private final Settings settings = new Settings(ConfigFactory.parseString(
                    "a { id = 0000000000, wait = 3600, names = \"x, y\", rules = [{ icid = 1 }] }"))
            .section("a");

    @Test
    void leadingZerosAndCommaListsSurvive() {
        assertThat(settings.text("id")).isEqualTo("0000000000");
        assertThat(settings.texts("names")).containsExactly("x", "y");
    }

    @Test
    void errorsNameTheSetting() {
        assertThatThrownBy(() -> settings.duration("wait"))
                .hasMessageStartingWith("setting a.wait: it must have a unit");
        assertThatThrownBy(() -> settings.flag("names")).hasMessage("setting a.names must be true or false");
        assertThatThrownBy(() -> settings.sections("rules", Set.of("iccid", "terminal-id")))
                .hasMessageEndingWith("did you mean a.rules[1].iccid?");
    }
}

package org.gbalab.testcontainers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class WholeLabIT {
    @Test
    void oneContainerIsAWholeLab() {
        Image.require();
        try (GbalabContainer lab = new GbalabContainer(Image.NAME).withEnv("GBALAB_JAVA_OPTS", Image.QUICK_JVM)) {
            lab.start();

            assertThat(Web.identify(Web.text(lab.endpoint("ub")))).isEqualTo(401);
            assertThat(Web.get(
                                    "http://" + Web.text(lab.endpoint("admin")) + "/subscribers",
                                    "Bearer " + lab.readFile("admin.token").strip())
                            .body())
                    .contains("001019990000001");
            assertThatThrownBy(() -> lab.gbalab("subscriber", "show", "001010000000009"))
                    .hasMessageContaining("there is no subscriber");
        }
    }
}

package org.gbalab.bench.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.internal.Text;
import org.junit.jupiter.api.Test;

class FaultPlanTest {
    @Test
    void theLongModeIsTheSameForTheSameSeedAndHasEveryFault() {
        List<Fault> faults = plan("long 7").faults();

        assertThat(faults)
                .hasSize(200)
                .isEqualTo(plan("long 7").faults())
                .isNotEqualTo(plan("long 8").faults());
        assertThat(faults)
                .map(Fault::toString)
                .containsAll(Fault.standard().stream().map(Fault::toString).toList());
        assertThat(plan("long 7 5").faults()).isEqualTo(faults.subList(0, 5));
    }

    @Test
    void faultsAndSettingsCanBeNamed() {
        FaultPlan plan = plan("freeze:bsf:middle bsf.sessions=memory database:auc");

        assertThat(plan.faults())
                .map(Fault::toString)
                .containsExactly("Freeze of the middle BSF", "Crash of the database of the AuCs");
        assertThat(plan.settings()).isEqualTo(Map.of("bsf.sessions", "memory"));
        assertThatThrownBy(() -> plan("kill:naf:oldest")).isInstanceOf(BadInputException.class);
        assertThatThrownBy(() -> plan("kill:bsf")).isInstanceOf(BadInputException.class);
    }

    private static FaultPlan plan(String arguments) {
        return FaultPlan.parse(Text.words(arguments));
    }
}

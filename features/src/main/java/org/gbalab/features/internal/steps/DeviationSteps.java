package org.gbalab.features.internal.steps;

import io.cucumber.java.en.Then;
import java.util.List;
import java.util.Optional;
import org.gbalab.protocol.internal.Text;
import org.gbalab.trace.internal.Deviation;
import org.gbalab.trace.internal.TraceEvent;

/** Whether the last action met equipment that bends a specification. */
public final class DeviationSteps {
    private final Scene scene;

    public DeviationSteps(Scene scene) {
        this.scene = scene;
    }

    @Then("a deviation was/is noted")
    public void any() {
        Expect.that(!noted().isEmpty(), "no deviation was noted");
    }

    @Then("no deviation was/is noted")
    public void none() {
        Expect.that(noted().isEmpty(), "a deviation was noted" + TraceSteps.listed(noted()));
    }

    @Then("the deviation {string} was/is noted")
    public void wasNoted(String kind) {
        Expect.that(has(kind), "the deviation " + kind + " was not noted" + TraceSteps.listed(noted()));
    }

    @Then("the deviation {string} was/is not noted")
    public void wasNotNoted(String kind) {
        Expect.that(!has(kind), "the deviation " + kind + " was noted" + TraceSteps.listed(noted()));
    }

    /** A mistyped kind would never be noted, so it is refused. */
    private boolean has(String kind) {
        Optional<String> label = Optional.of(Text.label(Text.choice(Deviation.Kind.class, kind)));
        return noted().stream().anyMatch(event -> event.field(Deviation.FIELD).equals(label));
    }

    private List<TraceEvent> noted() {
        scene.requireAction();
        return scene.events().stream().filter(TraceEvent::isDeviation).toList();
    }
}

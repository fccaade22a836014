package org.gbalab.features.internal.steps;

import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.gba.ApplicationPair;
import org.gbalab.protocol.gba.NafId;
import org.gbalab.protocol.gba.UaProtocol;
import org.gbalab.protocol.internal.Text;
import org.gbalab.ue.NafRequest;
import org.gbalab.ue.Outcome;
import org.gbalab.ue.Ue;

/** The ME's procedures. A step in the perfect tense fails if its procedure does; the others leave that to a Then. */
public final class FlowSteps {
    private final Scene scene;

    public FlowSteps(Scene scene) {
        this.scene = scene;
    }

    @When("{string} bootstraps")
    public void bootstrap(String name) {
        run(name, Ue::bootstrap);
    }

    @Given("{string} has bootstrapped")
    public void hasBootstrapped(String name) {
        bootstrap(name);
        succeeds();
    }

    @Given("{string} has bootstrapped {int} times")
    public void hasBootstrappedOften(String name, int times) {
        IntStream.range(0, times).forEach(run -> hasBootstrapped(name));
    }

    @When("{string} derives the key for the NAF {string}")
    public void derive(String name, String fqdn) {
        run(name, ue -> ue.deriveNafKey(NafId.of(fqdn, UaProtocol.HTTP_DIGEST)));
    }

    @When("{string} establishes a local key")
    public void establish(String name) {
        establishFor(name, "platform", "platform");
    }

    @When("{string} establishes a local key for the applications {word} and {word}")
    public void establishFor(String name, String terminalApp, String uiccApp) {
        run(
                name,
                ue -> ue.establishLocalKey(
                        ApplicationPair.of(ApplicationPair.parseId(terminalApp), ApplicationPair.parseId(uiccApp))));
    }

    @Given("{string} has established a local key")
    public void hasEstablished(String name) {
        establish(name);
        succeeds();
    }

    @When("{string} requests {string}")
    public void get(String name, String url) {
        fetch(name, NafRequest.get(url));
    }

    @When("{string} requests {string} over PSK-TLS")
    public void getWithPsk(String name, String url) {
        fetch(name, new NafRequest("GET", url, List.of(), Octets.EMPTY, true));
    }

    @When("{string} requests {string} with the header {string}")
    public void getWithHeader(String name, String url, String header) {
        fetch(name, new NafRequest("GET", url, List.of(header), Octets.EMPTY, false));
    }

    @When("{string} puts {string} at {string}")
    public void put(String name, String body, String url) {
        fetch(name, new NafRequest("PUT", url, List.of(), Octets.utf8(body), false));
    }

    @Then("it succeeds")
    public void succeeds() {
        if (scene.outcome() instanceof Outcome.Failed<?> failed) {
            throw new AssertionError("it failed: " + failed.message());
        }
    }

    @Then("it fails")
    public void failsAtAll() {
        failure();
    }

    @Then("it took/takes less than {duration}")
    @Then("the flow took/takes less than {duration}")
    public void tookLessThan(Duration limit) {
        Duration taken = scene.timeTaken();
        Expect.that(
                taken.compareTo(limit) < 0, "it took " + taken.toMillis() + " ms, not less than " + limit.toMillis());
    }

    @Then("it fails for the reason {string}")
    public void failsFor(String reason) {
        Outcome.Reason expected = Text.choice(Outcome.Reason.class, reason);
        Outcome.Failed<?> failed = failure();
        Expect.that(
                failed.reason() == expected,
                "it failed for the reason " + Text.label(failed.reason()) + ", not " + Text.label(expected) + ": "
                        + failed.message());
    }

    @Then("it fails with {string}")
    public void fails(String words) {
        scene.expectFailure(words);
        String message = failure().message();
        Expect.that(message.contains(words), "it failed, but not with " + Text.quote(words) + ": " + message);
    }

    private Outcome.Failed<?> failure() {
        if (!(scene.outcome() instanceof Outcome.Failed<?> failed)) {
            throw new AssertionError("it succeeded");
        }
        return failed;
    }

    private void fetch(String name, NafRequest request) {
        scene.act(scene.person(name), me -> me.fetch(request));
    }

    private <T> void run(String name, Function<Ue, Outcome<T>> procedure) {
        scene.act(scene.person(name), procedure::apply);
    }
}

package example;

import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import org.gbalab.features.ScenarioLab;
import org.gbalab.ue.NafRequest;

public final class PortalSteps {
    private final ScenarioLab lab;
    private String page = "";

    public PortalSteps(ScenarioLab lab) {
        this.lab = lab;
    }

    @When("{string} opens the portal")
    public void open(String subscriber) {
        NafRequest request = NafRequest.get("http://naf.lab.test/whoami");
        page = lab.act(subscriber, ue -> ue.fetch(request)).orElseThrow().body().toText();
    }

    @Then("the portal knows {string}")
    public void knows(String subscriber) {
        if (!page.contains(lab.impi(subscriber).text())) {
            throw new AssertionError("the portal says " + page);
        }
    }
}

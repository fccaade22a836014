package org.gbalab.features.internal.steps;

import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.List;
import java.util.Optional;
import org.gbalab.actors.internal.Futures;
import org.gbalab.net.internal.context.NodeContext;
import org.gbalab.net.internal.diameter.DiameterClient;
import org.gbalab.net.internal.diameter.DiameterNode;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.NafId;
import org.gbalab.protocol.gba.NafKey;
import org.gbalab.protocol.gba.UaProtocol;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.diameter.Answer;
import org.gbalab.protocol.internal.diameter.Command;
import org.gbalab.protocol.internal.diameter.NafKeyRequest;
import org.gbalab.protocol.internal.diameter.NafKeys;
import org.gbalab.protocol.internal.xml.Uss;
import org.gbalab.trace.internal.Link;
import org.gbalab.trace.internal.Party;
import org.gbalab.trace.internal.ReferencePoint;
import org.gbalab.uicc.internal.memory.GbaKeys;

/** A NAF of the scenario's own on Zn. */
public final class ZnSteps {
    private final Scene scene;
    private Optional<NafKeys> keys = Optional.empty();

    public ZnSteps(Scene scene) {
        this.scene = scene;
    }

    @When("the host {string} asks Zn for the key of {string} for the NAF {string}")
    public void ask(String host, String name, String fqdn) {
        ask(host, name, fqdn, false);
    }

    @When("the GBA_U-aware host {string} asks Zn for the keys of {string} for the NAF {string}")
    public void askAware(String host, String name, String fqdn) {
        ask(host, name, fqdn, true);
    }

    private void ask(String host, String name, String fqdn, boolean aware) {
        Btid btid = Person.last(scene.person(name).runs, "a bootstrapping").btid();
        NodeContext context = scene.stage().ownLab().context();
        scene.beginAction();
        try (DiameterClient bsf = new DiameterNode(context, "naf", host)
                .client(
                        context.settings().section("naf.bsf"),
                        "zn",
                        Command.ZN_BOOTSTRAPPING_INFO.application(),
                        new Link(Party.NAF, Party.BSF, ReferencePoint.ZN))) {
            Optional<Answer> answer = Futures.await(bsf.ask(
                            Command.ZN_BOOTSTRAPPING_INFO,
                            new NafKeyRequest(btid, NafId.of(fqdn, UaProtocol.HTTP_DIGEST), aware, List.of("2"))
                                    .toAvps())
                    .handle((reply, refused) -> Optional.ofNullable(reply)));
            keys = answer.filter(reply -> reply.result().isSuccess()).map(reply -> NafKeys.of(reply.avps()));
        }
    }

    @Then("the NAF has the key that {string} derived")
    public void sameKey(String name) {
        Expect.that(
                received()
                        .meKey()
                        .equals(Person.last(scene.person(name).nafKeys, "a NAF key")
                                .key()),
                "the NAF has another key than " + Text.quote(name) + " derived");
    }

    @Then("the NAF has the Ks_int_NAF that the card of {string} holds")
    public void sameInternalKey(String name) {
        NafKey key = received().uiccKey().orElseThrow(() -> new AssertionError("the NAF has no Ks_int_NAF"));
        Expect.that(
                scene.person(name).cardKeys().stream()
                        .flatMap(held -> held.nafKeys().stream())
                        .map(GbaKeys.NafSlot::key)
                        .anyMatch(key::equals),
                "the card does not hold the NAF's Ks_int_NAF");
    }

    @Then("the NAF has no Ks_int_NAF")
    public void noInternalKey() {
        Expect.that(received().uiccKey().isEmpty(), "the NAF does have a Ks_int_NAF");
    }

    @Then("the NAF has no key")
    public void noKey() {
        Expect.that(keys.isEmpty(), "the NAF does have a key");
    }

    @Then("the NAF has {int} USS")
    public void ussCount(int count) {
        List<Uss> all = received().ussList();
        Expect.that(all.size() == count, "the NAF has " + all.size() + " USS, not " + count);
        Expect.that(all.stream().allMatch(uss -> uss.nafGroup().isEmpty()), "a USS still names its NAF group");
    }

    private NafKeys received() {
        return keys.orElseThrow(() -> new AssertionError("the NAF has no key"));
    }
}

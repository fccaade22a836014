package org.gbalab.features.internal.steps;

import static java.util.Objects.requireNonNullElse;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.gbalab.actors.internal.Randomness;
import org.gbalab.actors.internal.Settings;
import org.gbalab.features.internal.Target;
import org.gbalab.lab.internal.LabFolder;
import org.gbalab.lab.internal.LabInit;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.lab.internal.LabSettings;
import org.gbalab.lab.internal.admin.Administration;
import org.gbalab.net.internal.Parts;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.files.Application;
import org.gbalab.ue.internal.card.CardIdentity;
import org.gbalab.ue.internal.card.CardSession;

/** Finds a scenario its subscribers. */
record Casting(Target target, Stage stage, Parts parts) {
    /** In a lab that stays, the IMSI is a random one from 00101998, and the subscriber goes with the scenario. */
    Person provision(int index, GbaMode mode, Map<String, String> options) {
        LabRuntime lab = stage.knownLab();
        Randomness randomness = lab.context().runtime().randomness();
        Imsi imsi = stage.isThrowAway()
                ? new Imsi("001011000000001").plus(index)
                : new Imsi("001019980000000").plus(randomness.next(4).toNumber() % 10_000_000);
        Map<String, String> fields =
                new HashMap<>(LabInit.randomSubscriber(imsi, mode, randomness).toMap());
        if (options.containsKey("op")) {
            fields.remove("opc");
        }
        options.forEach((option, value) -> fields.put(Text.camelCase(option), requireNonNullElse(value, "")));
        Stage.require(
                stage.isThrowAway() || !fields.containsKey("count"), "a range of subscribers would stay in the lab");
        Fields added = lab.administer(administration -> administration.add(new Fields(fields)));
        Person person = Person.simulated(lab, added.required("imsi", Imsi::new), added.required("impi", Impi::new));
        if (!stage.isThrowAway()) {
            parts.onClose(() -> lab.administer(administration -> administration.remove(person.imsi())));
        }
        return person;
    }

    Person given(Target.GivenCard card, GbaMode mode, Map<String, String> options) {
        Stage.require(options.isEmpty(), "the card that was given cannot be personalised");
        CardIdentity identity;
        try (Parts held = new Parts()) {
            identity = CardSession.start(
                            card.opener().apply(held),
                            List.of(Application.values()),
                            card.pinPad(),
                            /* on3gppAccess= */ true)
                    .identity();
        }
        Stage.require(identity.hasGba() == (mode == GbaMode.U), "the card that was given is not one for " + mode);
        if (stage.isThrowAway()) {
            lendKeys(identity.impi());
        }
        return Person.given(stage.lab, card, identity.impi());
    }

    /** With SQN 0, the card names its own in a resynchronisation, and is never made to jump. */
    private void lendKeys(Impi impi) {
        LabFolder folder = target.folder();
        Settings settings = LabSettings.read(folder, target.settings(), false);
        Fields known = (Administration.exists(folder, settings)
                        ? Administration.using(folder, settings, administration -> administration.find(impi))
                        : Optional.<Fields>empty())
                .orElseThrow(() -> new BadInputException("the lab in " + folder.path() + " has no keys for " + impi
                        + "; give them with \"subscriber add\""));
        stage.lab.administer(administration -> administration.add(known.without(Set.of("sqn", "changed"))));
    }
}

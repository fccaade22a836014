package org.gbalab.features.internal.steps;

import static java.util.Objects.requireNonNullElse;

import java.util.HashMap;
import java.util.Map;
import org.gbalab.actors.internal.Randomness;
import org.gbalab.lab.internal.LabInit;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.net.internal.Resources;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.subscriber.Attributes;
import org.gbalab.protocol.internal.subscriber.Plmn;
import org.gbalab.protocol.internal.subscriber.SubscriberData;

/** Makes the subscribers that a scenario asks for. */
record NewSubscribers(Stage stage, Resources resources) {
    /** In a lab that stays, the IMSI is a random one with 998 after the MNC, and the subscriber goes with the scenario. */
    Person provision(int index, GbaMode mode, Map<String, String> options) {
        LabRuntime lab = stage.knownLab();
        Randomness randomness = lab.context().runtime().randomness();
        Plmn home = lab.context().settings().plmn();
        Imsi imsi = stage.isThrowAway()
                ? home.imsi("1", index + 1)
                : home.imsi("998", randomness.next(4).toNumber());
        Map<String, String> fields =
                new HashMap<>(LabInit.randomSubscriber(imsi, mode, randomness).toTextWithSecrets());
        if (options.containsKey("op")) {
            fields.remove("opc");
        }
        fields.putAll(asFields(options));
        Stage.require(
                stage.isThrowAway() || !fields.containsKey("count"), "a range of subscribers would stay in the lab");
        SubscriberData added = lab.administer(administration -> administration.add(new Fields(fields)));
        Person person = Person.simulated(lab, added.get(Attributes.IMSI), added.get(Attributes.IMPI));
        if (!stage.isThrowAway()) {
            resources.onClose(() -> {
                if (!person.isRemoved()) {
                    lab.administer(administration -> administration.remove(person.imsi()));
                }
            });
        }
        return person;
    }

    /** A table names a command's options, and an empty cell arrives as null. */
    static Map<String, String> asFields(Map<String, String> options) {
        Map<String, String> fields = new HashMap<>();
        options.forEach((option, value) -> fields.put(Text.camelCase(option), requireNonNullElse(value, "")));
        return fields;
    }
}

package org.gbalab.features.internal.steps;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.gbalab.protocol.Octets.hex;

import io.cucumber.java.en.Then;
import java.util.Arrays;
import java.util.List;
import org.gbalab.protocol.internal.apdu.CardLink;
import org.gbalab.ue.internal.card.TracedLink;

/** APDUs sent straight to a card. */
public final class CardSteps {
    private final Scene scene;

    public CardSteps(Scene scene) {
        this.scene = scene;
    }

    /** Each row is a command and the whole of its answer, in which {@code ...} stands for any bytes. */
    @Then("the card of {string} answers:")
    public void exchange(String name, List<List<String>> rows) {
        Person person = scene.person(name);
        person.switchOff();
        scene.beginAction();
        try (CardLink card = new TracedLink(
                scene.lab().insertCard(person.imsi), scene.runtime().trace())) {
            card.reset();
            for (List<String> row : rows) {
                String expected = Arrays.stream(row.get(1).split("\\.\\.\\.", -1))
                        .map(part -> hex(part).toHex())
                        .collect(joining("(..)*"));
                assertThat(card.transmit(hex(row.get(0))).toHex())
                        .as("the answer in row " + (rows.indexOf(row) + 1))
                        .matches(expected);
            }
        }
    }
}

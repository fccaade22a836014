package org.gbalab.lab.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gbalab.protocol.Octets.hex;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.apdu.CardLink;
import org.gbalab.protocol.internal.apdu.CommandApdu;
import org.gbalab.protocol.internal.apdu.Pin;
import org.gbalab.protocol.internal.files.PinStatus;
import org.gbalab.ue.internal.card.PinPad;
import org.gbalab.ue.internal.card.Transport;
import org.junit.jupiter.api.Test;

class PinPadTest {
    @Test
    void aPinThatOneKeyHasTakenIsNotTriedOnAnother() {
        List<Octets> presented = new ArrayList<>();
        Transport card = new Transport(new CardLink() {
            @Override
            public Octets reset() {
                return Octets.EMPTY;
            }

            @Override
            public Octets transmit(Octets command) {
                if (command.length() == CommandApdu.HEADER_LENGTH) {
                    return hex("63c3");
                }
                presented.add(command.slice(3, 4));
                return hex("9000");
            }

            @Override
            public void close() {}
        });
        IntFunction<PinStatus> needing = key -> new PinStatus(List.of(new PinStatus.Entry(key, true, false)));
        PinPad pad = new PinPad(Optional.of(Pin.ofDigits("1234")), false);

        pad.satisfy(card, needing.apply(1));
        assertThatThrownBy(() -> pad.satisfy(card, needing.apply(2))).hasMessageContaining("ue.application");
        pad.satisfy(card, needing.apply(1));

        assertThat(presented).containsExactly(Octets.of(1), Octets.of(1));
    }
}

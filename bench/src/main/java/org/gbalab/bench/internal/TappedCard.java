package org.gbalab.bench.internal;

import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.Autn;
import org.gbalab.protocol.aka.Rand;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.OctetReader;
import org.gbalab.protocol.internal.apdu.Authenticate;
import org.gbalab.protocol.internal.apdu.CardLink;
import org.gbalab.protocol.internal.apdu.CommandApdu;
import org.gbalab.protocol.internal.apdu.Instruction;
import org.gbalab.protocol.internal.files.BootstrappingParameters;
import org.gbalab.protocol.internal.xml.BootstrappingInfo;

/** Notes what passes a card's contacts: each challenge, and each B-TID that the ME writes once it has accepted a 200. */
record TappedCard(CardLink card, Imsi imsi, History history) implements CardLink {
    @Override
    public Octets reset() {
        return card.reset();
    }

    @Override
    public Octets transmit(Octets command) {
        CommandApdu apdu = CommandApdu.parse(command);
        if (apdu.is(Instruction.AUTHENTICATE) && apdu.data().get(0) == Authenticate.BOOTSTRAPPING) {
            OctetReader data = new OctetReader("a challenge", apdu.data().slice(1));
            history.challenge(imsi, new Rand(data.lengthValue()), new Autn(data.lengthValue()));
        }
        if (apdu.is(Instruction.UPDATE_BINARY)
                && apdu.p2() == BootstrappingParameters.ME_OFFSET
                && apdu.data().get(0) != 0xFF) {
            OctetReader data = new OctetReader("EF_GBABP", apdu.data());
            BootstrappingInfo run = new BootstrappingInfo(
                    new Btid(data.lengthValue().toText()), data.lengthValue().toText());
            history.bootstrapped(imsi, run.btid(), run.expires());
        }
        return card.transmit(command);
    }

    @Override
    public void close() {
        card.close();
    }
}

package org.gbalab.protocol.internal.apdu;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.Autn;
import org.gbalab.protocol.aka.Auts;
import org.gbalab.protocol.aka.Rand;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.NafId;
import org.gbalab.protocol.internal.OctetReader;

/** The data of AUTHENTICATE with INS {@code 88} (TS 31.103 7.1.2, TS 31.102 7.1.2). */
public final class Authenticate {
    /** P2 values. */
    public static final int GSM = 0x80;

    public static final int AKA = 0x81;
    public static final int HTTP_DIGEST = 0x82;
    public static final int GBA = 0x84;

    /** These open the data. They are markers, not tags: no length follows them. */
    public static final int SUCCESS = 0xDB;

    public static final int SYNC_FAILURE = 0xDC;
    public static final int BOOTSTRAPPING = 0xDD;
    public static final int NAF_DERIVATION = 0xDE;

    private Authenticate() {}

    public static CommandApdu aka(Rand rand, Autn autn) {
        return Instruction.AUTHENTICATE.with(0, AKA, lengthValues(rand.octets(), autn.octets()));
    }

    public static CommandApdu bootstrapping(Rand rand, Autn autn) {
        return Instruction.AUTHENTICATE.with(0, GBA, marked(BOOTSTRAPPING, rand.octets(), autn.octets()));
    }

    /** A USIM is given the IMPI; an ISIM uses its own. */
    public static CommandApdu nafDerivation(NafId nafId, Optional<Impi> impi) {
        Octets identity = impi.map(id -> lengthValues(Octets.utf8(id.text()))).orElse(Octets.EMPTY);
        return Instruction.AUTHENTICATE.with(0, GBA, Octets.join(marked(NAF_DERIVATION, nafId.octets()), identity));
    }

    /** A marker, then each value behind its length. */
    public static Octets marked(int marker, Octets... values) {
        return Octets.join(Octets.of(marker), lengthValues(values));
    }

    public static Octets lengthValues(Octets... values) {
        Octets data = Octets.EMPTY;
        for (Octets value : values) {
            data = Octets.join(data, Octets.of(value.length()), value);
        }
        return data;
    }

    /** The reverse of {@link #lengthValues}. */
    public static List<Octets> values(Octets data, int min, int max) {
        OctetReader reader = new OctetReader("the data of AUTHENTICATE", data);
        List<Octets> values = new ArrayList<>();
        while (values.size() < min || (values.size() < max && reader.remaining() > 0)) {
            values.add(reader.lengthValue());
        }
        reader.requireEnd();
        return List.copyOf(values);
    }

    /** The values of a successful answer. A card may append one more, as a USIM does with Kc. */
    public static List<Octets> success(Octets response, int count) {
        if (!response.startsWith(Octets.of(SUCCESS))) {
            throw new BadInputException("the answer to AUTHENTICATE does not start with DB");
        }
        return values(response.slice(1), count, count + 1);
    }

    /** The AUTS, if the answer is a synchronisation failure. */
    public static Optional<Auts> syncFailure(Octets response) {
        return response.startsWith(Octets.of(SYNC_FAILURE))
                ? Optional.of(new Auts(values(response.slice(1), 1, 1).get(0)))
                : Optional.empty();
    }
}

package org.gbalab.protocol.internal.aka;

import java.util.Optional;
import org.gbalab.protocol.aka.Auts;
import org.gbalab.protocol.aka.Ck;
import org.gbalab.protocol.aka.Ik;
import org.gbalab.protocol.aka.Res;

/** What the card makes of a challenge (TS 33.102 6.3.3). */
public sealed interface Verdict {
    record Accepted(Res res, Ck ck, Ik ik) implements Verdict {}

    /** Under GBA_U the card keeps CK and IK, and gives RES flipped. */
    record Bootstrapped(Res res) implements Verdict {}

    record OutOfSync(Auts auts) implements Verdict {}

    record WrongMac() implements Verdict {}

    /** RES, if the card has given one. */
    default Optional<Res> response() {
        if (this instanceof Accepted accepted) {
            return Optional.of(accepted.res());
        }
        return this instanceof Bootstrapped bootstrapped ? Optional.of(bootstrapped.res()) : Optional.empty();
    }
}

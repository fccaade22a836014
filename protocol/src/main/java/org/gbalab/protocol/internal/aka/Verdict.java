package org.gbalab.protocol.internal.aka;

import org.gbalab.protocol.aka.Auts;
import org.gbalab.protocol.aka.Ck;
import org.gbalab.protocol.aka.Ik;
import org.gbalab.protocol.aka.Res;

/** What the card makes of a challenge (TS 33.102 6.3.3). */
public sealed interface Verdict {
    record Accepted(Res res, Ck ck, Ik ik) implements Verdict {}

    record OutOfSync(Auts auts) implements Verdict {}

    record WrongMac() implements Verdict {}
}

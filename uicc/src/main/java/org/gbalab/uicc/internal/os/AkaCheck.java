package org.gbalab.uicc.internal.os;

import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.AkaAlgorithm;
import org.gbalab.protocol.aka.Amf;
import org.gbalab.protocol.aka.Autn;
import org.gbalab.protocol.aka.Ck;
import org.gbalab.protocol.aka.Ik;
import org.gbalab.protocol.aka.Rand;
import org.gbalab.protocol.aka.Res;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.internal.aka.SqnArray;
import org.gbalab.protocol.internal.aka.Verdict;

/** The card's check of a challenge (TS 33.102 6.3.3, annex C.2). */
record AkaCheck(CardState card) {
    /** Makes a card that keeps no SQN history ask for resynchronisation (TS 34.108 8.1.2.3). */
    private static final Amf RESYNCH = new Amf(Octets.of(0xFF, 0xFF));

    /** Records the SQN if it accepts. Under GBA_U the MAC arrives masked (TS 33.220 5.3.2). */
    Verdict check(Rand rand, Autn received, boolean gbaU) {
        AkaAlgorithm algorithm = card.memory.fixed().algorithm();
        AkaAlgorithm.Outputs out = algorithm.f2345(rand);
        Ik ik = new Ik(out.ik());
        Autn autn = gbaU ? card.memory.fixed().macHash().mask(received, ik) : received;
        Sqn sqn = Sqn.of(autn.concealedSqn().xor(out.ak()));
        if (!algorithm.f1(rand, sqn, autn.amf()).equals(autn.mac())) {
            return new Verdict.WrongMac();
        }
        if (card.options().sqnCheck()) {
            SqnArray sqns = card.memory.sqns();
            if (!sqns.isFresh(sqn, card.options().sqnDelta()) || isTooOld(sqn)) {
                return new Verdict.OutOfSync(algorithm.auts(rand, sqns.highest()));
            }
            card.memory = card.memory.with(sqns.after(sqn));
        } else if (autn.amf().equals(RESYNCH)) {
            return new Verdict.OutOfSync(algorithm.auts(rand, sqn));
        }
        return new Verdict.Accepted(new Res(out.res()), new Ck(out.ck()), ik);
    }

    private boolean isTooOld(Sqn sqn) {
        long limit = card.options().sqnAgeLimit();
        return limit > 0 && card.memory.sqns().highest().seq() - sqn.seq() >= limit;
    }
}

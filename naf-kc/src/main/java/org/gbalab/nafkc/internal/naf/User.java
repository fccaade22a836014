package org.gbalab.nafkc.internal.naf;

import java.util.List;
import java.util.Optional;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.internal.diameter.NafKeys;
import org.gbalab.protocol.internal.sip.PublicIdentity;
import org.gbalab.protocol.internal.subscriber.GussFields;
import org.gbalab.protocol.internal.subscriber.SubscriberData;
import org.gbalab.protocol.internal.xml.Uss;

/** Who a request comes from. */
record User(Btid btid, NafKeys keys) {
    /** A user with no USS at all, as behind an HSS that has no GUSS, gets the identity that follows from the IMPI (TS 23.003 13.4B). */
    User withAnIdentity() {
        if (!keys.ussList().isEmpty() || keys.impi().isEmpty()) {
            return this;
        }
        List<Uss> standIn = GussFields.of(SubscriberData.EMPTY)
                .toGuss(keys.impi().get(), Optional.empty())
                .ussList();
        return new User(
                btid, new NafKeys(keys.impi(), keys.meKey(), keys.uiccKey(), keys.expires(), keys.created(), standIn));
    }

    List<String> publicIdentities() {
        return keys.ussList().stream()
                .flatMap(uss -> uss.uids().stream())
                .distinct()
                .toList();
    }

    /** The user's own spelling of an identity, if it is one of theirs. */
    Optional<String> identity(String claimed) {
        return PublicIdentity.find(claimed, publicIdentities());
    }

    List<String> flags() {
        return keys.ussList().stream()
                .flatMap(uss -> uss.flags().stream())
                .distinct()
                .map(String::valueOf)
                .toList();
    }
}

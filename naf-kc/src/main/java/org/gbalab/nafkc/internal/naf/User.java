package org.gbalab.nafkc.internal.naf;

import java.util.List;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.internal.diameter.NafKeys;

/** Who a request comes from. */
record User(Btid btid, NafKeys keys) {
    List<String> publicIdentities() {
        return keys.ussList().stream()
                .flatMap(uss -> uss.uids().stream())
                .distinct()
                .toList();
    }

    List<String> flags() {
        return keys.ussList().stream()
                .flatMap(uss -> uss.flags().stream())
                .distinct()
                .map(String::valueOf)
                .toList();
    }
}

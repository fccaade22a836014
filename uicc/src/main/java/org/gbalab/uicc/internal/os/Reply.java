package org.gbalab.uicc.internal.os;

import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.apdu.StatusWord;

/**
 * A command's result, before T=0 has decided how to deliver it.
 *
 * @param effect runs unless the terminal is told to ask again with another length, since {@code 6Cxx} must leave no trace
 */
record Reply(Octets data, StatusWord status, Runnable effect) {
    static final Reply OK = of(StatusWord.OK);

    static Reply of(StatusWord status) {
        return new Reply(Octets.EMPTY, status, () -> {});
    }

    static Reply of(Octets data) {
        return new Reply(data, StatusWord.OK, () -> {});
    }

    Reply then(Runnable newEffect) {
        return new Reply(data, status, newEffect);
    }

    Reply with(StatusWord newStatus) {
        return new Reply(data, newStatus, effect);
    }
}

package org.gbalab.uicc.internal.os;

import org.gbalab.protocol.internal.apdu.StatusWord;
import org.gbalab.protocol.internal.files.Application;
import org.gbalab.protocol.internal.files.ServiceTable;
import org.gbalab.uicc.internal.memory.Directory;

/** The application in which an AUTHENTICATE runs. */
record ActiveApplication(Directory adf, Application kind, ServiceTable services) {

    /** It must be active and current, with its PIN satisfied (TS 31.103 7.1.1). */
    static ActiveApplication on(Channel channel, CardState card, AccessControl access) {
        Directory adf = channel.application
                .filter(channel.directory::equals)
                .orElseThrow(Refusal.of(StatusWord.CONDITIONS_NOT_MET));
        Refusal.unless(access.isSatisfied(card.options().pinReference()), StatusWord.ACCESS_DENIED);
        return new ActiveApplication(adf, adf.application().orElseThrow(), card.memory.services(adf));
    }

    boolean is(Application wanted, int service) {
        return kind == wanted && services.has(service);
    }
}

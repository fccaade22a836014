package org.gbalab.uicc.internal.memory;

import java.util.Optional;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.files.Application;
import org.gbalab.protocol.internal.files.Df;

/**
 * One directory of one card.
 *
 * @param aid empty unless it is an ADF
 */
public record Directory(Df df, Octets aid) {
    public static final Directory MF = new Directory(Df.MF, Octets.EMPTY);
    public static final Directory TELECOM = new Directory(Df.TELECOM, Octets.EMPTY);

    public Optional<Application> application() {
        return Application.of(aid);
    }
}

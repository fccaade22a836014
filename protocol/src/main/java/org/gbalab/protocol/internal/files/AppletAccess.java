package org.gbalab.protocol.internal.files;

import org.gbalab.protocol.Octets;
import org.gbalab.protocol.gba.NafId;
import org.gbalab.protocol.internal.OctetReader;
import org.gbalab.protocol.internal.apdu.Authenticate;

/** A record of EF_AC_GBAUAPI: an applet on the card that may use one NAF's key (TS 31.103 4.2.22). */
public record AppletAccess(Octets aid, NafId nafId) {
    static final Coding<AppletAccess> CODING =
            Coding.tagged(access -> Authenticate.lengthValues(access.aid, access.nafId.octets()), value -> {
                OctetReader reader = new OctetReader("the record", value);
                return new AppletAccess(reader.lengthValue(), new NafId(reader.lengthValue()));
            });

    @Override
    public String toString() {
        return "applet " + aid + ", " + nafId;
    }
}

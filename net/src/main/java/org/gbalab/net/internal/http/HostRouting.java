package org.gbalab.net.internal.http;

import java.util.List;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.digest.DigestParameters;
import org.gbalab.protocol.internal.digest.UaRealm;
import org.gbalab.protocol.internal.http.HttpRequest;
import org.gbalab.trace.internal.ReferencePoint;

/** Tells a request on Ub from one on Ua, where the two share a port. The names are in lower case. */
record HostRouting(List<String> nafNames, List<String> bsfNames) {
    ReferencePoint interfaceOf(HttpRequest request) {
        String host = Text.lower(request.host());
        if (nafNames.contains(host)) {
            return ReferencePoint.UA;
        }
        // Whatever a card's domain is, its BSF's name starts with that label (TS 23.003 16.2).
        return bsfNames.contains(host) || host.startsWith("bsf.") || hasUbCredentials(request)
                ? ReferencePoint.UB
                : ReferencePoint.UA;
    }

    /** For a Host that is an address. Every request on Ub has Digest credentials, and never under a NAF's realm (TS 24.109 4.2, 5.2.2.1). */
    private static boolean hasUbCredentials(HttpRequest request) {
        try {
            return DigestParameters.find(request.headers().all("Authorization")).stream()
                    .anyMatch(header -> !header.get("realm").orElse("").startsWith(UaRealm.ME.nameSpace()));
        } catch (BadInputException e) {
            // The NAF's answer says what is wrong with them.
            return false;
        }
    }
}

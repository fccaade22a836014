package org.gbalab.protocol.internal.digest;

import java.util.Optional;
import org.gbalab.protocol.gba.Btid;

/** Where the application that uses a NAF key lives. That decides the realm and the PSK name space (TS 24.109 5.2.2.1, 5.3.3). */
public enum UaRealm {
    ME("3GPP-bootstrapping", "3gpp-gba"),
    UICC("3GPP-bootstrapping-uicc", "3gpp-gba-uicc");

    private final String nameSpace;
    private final String productToken;

    UaRealm(String nameSpace, String productToken) {
        this.nameSpace = nameSpace;
        this.productToken = productToken;
    }

    public String nameSpace() {
        return nameSpace;
    }

    /** What a UE puts in User-Agent. */
    public String productToken() {
        return productToken;
    }

    public String realm(String fqdn) {
        return nameSpace + "@" + fqdn;
    }

    public String pskIdentity(Btid btid) {
        return nameSpace + ";" + btid;
    }

    /** The B-TID's text, if the identity is in this name space. TS 36.508 4.7H prints a dot for the semicolon. */
    public Optional<String> btidIn(String pskIdentity) {
        boolean ours = pskIdentity.startsWith(nameSpace + ";") || pskIdentity.startsWith(nameSpace + ".");
        return ours ? Optional.of(pskIdentity.substring(nameSpace.length() + 1)) : Optional.empty();
    }
}

package org.gbalab.protocol.internal.diameter;

import org.gbalab.protocol.internal.Text;

/** Origin-Host and Origin-Realm. Both are DNS names, so letter case does not count. */
public record Identity(String host, String realm) {
    public static Identity of(Avps avps) {
        return new Identity(
                Text.lower(avps.require(Dictionary.ORIGIN_HOST)), Text.lower(avps.require(Dictionary.ORIGIN_REALM)));
    }

    public Avps toAvps() {
        return Avps.of(Dictionary.ORIGIN_HOST.of(host), Dictionary.ORIGIN_REALM.of(realm));
    }
}

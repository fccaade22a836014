package org.gbalab.net.internal.tls;

import java.util.Arrays;
import org.bouncycastle.tls.TlsContext;
import org.bouncycastle.tls.TlsUtils;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.internal.Text;

/** The versions that TS 33.210 6.2.1 allows. */
public enum TlsVersion {
    V1_2,
    V1_3;

    public static TlsVersion parse(String text) {
        return Arrays.stream(values())
                .filter(version -> version.toString().equals(text))
                .findFirst()
                .orElseThrow(() -> new BadInputException("a TLS version is 1.2 or 1.3, not " + Text.quote(text)));
    }

    static TlsVersion of(TlsContext context) {
        return TlsUtils.isTLSv13(context) ? V1_3 : V1_2;
    }

    @Override
    public String toString() {
        return this == V1_2 ? "1.2" : "1.3";
    }
}

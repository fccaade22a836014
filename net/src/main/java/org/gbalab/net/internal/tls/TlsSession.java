package org.gbalab.net.internal.tls;

import java.util.List;
import java.util.Optional;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.gba.UaProtocol;
import org.gbalab.protocol.internal.Dissection;

/**
 * A completed handshake.
 *
 * @param certificateNames the names in the peer's validated certificate, in lower case
 */
public record TlsSession(TlsParameters parameters, Optional<String> pskIdentity, List<String> certificateNames) {
    /** What follows the FQDN in the NAF_ID for HTTP Digest on a connection (TS 33.220 H.3). */
    public static UaProtocol digestProtocol(Optional<TlsSession> tls) {
        return tls.map(session -> UaProtocol.tls(session.parameters.cipherSuite()))
                .orElse(UaProtocol.HTTP_DIGEST);
    }

    public boolean isCertifiedAs(String host) {
        return TrustAnchors.covers(certificateNames, host);
    }

    public Dissection describe() {
        String credential = pskIdentity.isPresent() ? "pre-shared key" : "certificates";
        Dissection.Builder out =
                new Dissection.Builder().field("Cipher suite", Octets.ofNumber(parameters.cipherSuite(), 2));
        pskIdentity.ifPresent(identity -> out.field("PSK identity", identity));
        certificateNames.forEach(name -> out.field("Peer's certificate", name));
        return out.build("TLS " + parameters.version() + " is up, authenticated by " + credential, "TS 33.210 6.2");
    }
}

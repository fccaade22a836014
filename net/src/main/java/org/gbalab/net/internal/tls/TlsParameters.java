package org.gbalab.net.internal.tls;

import java.util.Optional;
import org.gbalab.protocol.gba.UaProtocol;

/**
 * What the two hellos settle, before anyone is authenticated.
 *
 * @param cipherSuite the IANA code
 * @param serverName from the server_name extension
 */
public record TlsParameters(TlsVersion version, int cipherSuite, Optional<String> serverName) {
    /** What follows the FQDN in the NAF_ID when a GBA key is the PSK (TS 33.220 H.3). */
    public UaProtocol pskProtocol() {
        return version == TlsVersion.V1_3 ? UaProtocol.PSK_TLS_1_3 : UaProtocol.tls(cipherSuite);
    }
}

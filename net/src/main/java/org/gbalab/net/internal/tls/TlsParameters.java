package org.gbalab.net.internal.tls;

import java.util.Optional;

/**
 * What the two hellos settle, before anyone is authenticated.
 *
 * @param cipherSuite the IANA code
 * @param serverName from the server_name extension
 */
public record TlsParameters(TlsVersion version, int cipherSuite, Optional<String> serverName) {}

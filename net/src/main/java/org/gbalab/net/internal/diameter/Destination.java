package org.gbalab.net.internal.diameter;

import java.util.Optional;
import java.util.function.Supplier;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.tls.ClientTls;

/**
 * Where a Diameter client sends its requests.
 *
 * @param address asked at each attempt to connect, since the peer may have moved
 * @param host the Destination-Host, which a relay may need
 */
public record Destination(Supplier<HostPort> address, String realm, Optional<String> host, Optional<ClientTls> tls) {}

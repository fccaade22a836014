package org.gbalab.net.internal.diameter;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.tls.ClientTls;

/**
 * Where a Diameter client sends its requests.
 *
 * @param addresses peers that can each answer any request. It is asked again and again, since they may move
 * @param host the Destination-Host, which a relay may need
 */
public record Destination(
        Supplier<List<HostPort>> addresses,
        String realm,
        Optional<String> host,
        Optional<ClientTls> tls,
        boolean ofThisLab) {
    /** Someone else's node. */
    public Destination(
            Supplier<List<HostPort>> addresses, String realm, Optional<String> host, Optional<ClientTls> tls) {
        this(addresses, realm, host, tls, /* ofThisLab= */ false);
    }
}

package org.gbalab.net.internal.diameter;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.gbalab.actors.internal.Settings;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.tls.ClientTls;

/**
 * Where a Diameter client sends its requests.
 *
 * @param address asked at each attempt to connect, since the peer may have moved
 * @param host the Destination-Host, which a relay may need
 */
public record Destination(Supplier<HostPort> address, String realm, Optional<String> host, Optional<ClientTls> tls) {

    /** Reads a section such as {@code bsf.zh}. Where it names no address, the peer is this lab's own. */
    public static Destination of(Settings lab, String section, Supplier<HostPort> ownPeer, Optional<ClientTls> tls) {
        Settings peer = lab.section(section);
        Optional<HostPort> address = peer.optional("address", HostPort::parse);
        return new Destination(
                () -> address.orElseGet(ownPeer),
                peer.optional("realm", Function.identity()).orElse(lab.text("diameter.realm")),
                peer.optional("host", Function.identity()),
                tls);
    }
}

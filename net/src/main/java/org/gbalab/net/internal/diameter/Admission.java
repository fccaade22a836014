package org.gbalab.net.internal.diameter;

import java.util.Set;
import org.gbalab.protocol.internal.diameter.Result;

/**
 * Whom a server talks to. All names are in lower case.
 *
 * @param hosts the clients, by Origin-Host
 * @param relays the peers that may pass on those clients' requests
 * @param realms the Destination-Realms that are served
 * @param refusal the result of a request from any other Origin-Host
 */
public record Admission(Set<String> hosts, Set<String> relays, Set<String> realms, Result refusal) {

    boolean admitsPeer(String peer) {
        return hosts.contains(peer) || relays.contains(peer);
    }

    boolean admitsRequest(String peer, String origin) {
        return hosts.contains(origin) && (origin.equals(peer) || relays.contains(peer));
    }
}

package org.gbalab.net.internal.diameter;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gbalab.actors.internal.Settings;
import org.gbalab.protocol.internal.Text;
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

    /** The lab's own realm and relays come from the section {@code diameter}. */
    public static Admission of(Settings lab, Collection<String> hosts, List<String> otherRealms, Result refusal) {
        Settings diameter = lab.section("diameter");
        return new Admission(
                lowerCase(hosts.stream()),
                lowerCase(diameter.texts("relays").stream()),
                lowerCase(Stream.concat(Stream.of(diameter.text("realm")), otherRealms.stream())),
                refusal);
    }

    private static Set<String> lowerCase(Stream<String> names) {
        return names.map(Text::lower).collect(Collectors.toUnmodifiableSet());
    }

    boolean admitsPeer(String peer) {
        return hosts.contains(peer) || relays.contains(peer);
    }

    boolean admitsRequest(String peer, String origin) {
        return hosts.contains(origin) && (origin.equals(peer) || relays.contains(peer));
    }
}

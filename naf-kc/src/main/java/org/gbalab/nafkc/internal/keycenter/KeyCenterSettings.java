package org.gbalab.nafkc.internal.keycenter;

import static org.gbalab.protocol.Octets.hex;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gbalab.actors.internal.Settings;
import org.gbalab.net.internal.tls.TlsSession;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.gba.CounterLimit;
import org.gbalab.protocol.gba.NafId;
import org.gbalab.protocol.gba.TerminalId;
import org.gbalab.protocol.gba.UaProtocol;
import org.gbalab.protocol.internal.Text;

/** The section {@code key-center}. */
record KeyCenterSettings(
        String name,
        UaProtocol uaProtocol,
        Duration keyLifetime,
        CounterLimit counterLimit,
        boolean requireUss,
        Duration retryAfter,
        List<Tie> ties) {

    /** Credentials that may use only certain Terminal_IDs. */
    record Tie(Optional<String> pskIdentity, Optional<String> certificateName, List<TerminalId> terminals) {
        static Tie read(Settings entry) {
            Tie tie = new Tie(
                    entry.optional("psk-identity", Function.identity()),
                    entry.optional("certificate-name", Text::lower),
                    Stream.concat(
                                    entry.list("imeis", TerminalId::ofImei).stream(),
                                    entry.list("terminal-ids", text -> new TerminalId(hex(text))).stream())
                            .toList());
            if (tie.pskIdentity.isEmpty() && tie.certificateName.isEmpty()) {
                throw new BadInputException(
                        "each entry of key-center.terminals needs psk-identity or certificate-name");
            }
            return tie;
        }

        boolean binds(TlsSession tls) {
            return (pskIdentity.isPresent() && pskIdentity.equals(tls.pskIdentity()))
                    || certificateName.filter(tls.certificateNames()::contains).isPresent();
        }
    }

    static KeyCenterSettings read(Settings section) {
        return new KeyCenterSettings(
                section.text("name"),
                section.read("ua-protocol", UaProtocol::parse),
                section.duration("key-lifetime"),
                section.read("counter-limit", text -> new CounterLimit(hex(text))),
                section.flag("require-uss"),
                section.duration("retry-after"),
                section
                        .sections("terminals", Set.of("psk-identity", "certificate-name", "imeis", "terminal-ids"))
                        .stream()
                        .map(Tie::read)
                        .toList());
    }

    /** The terminal takes the name from the card, in whatever letter case it has there. */
    NafId nafIdFor(String host) {
        return NafId.of(host.equalsIgnoreCase(name) ? host : name, uaProtocol);
    }

    boolean mayClaim(TlsSession tls, TerminalId terminal) {
        List<Tie> binding = ties.stream().filter(tie -> tie.binds(tls)).toList();
        return binding.isEmpty()
                || binding.stream().anyMatch(tie -> tie.terminals().contains(terminal));
    }
}

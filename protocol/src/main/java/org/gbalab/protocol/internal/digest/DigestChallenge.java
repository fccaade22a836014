package org.gbalab.protocol.internal.digest;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.Text;

/** A WWW-Authenticate header (RFC 7616 3.3). */
public record DigestChallenge(
        String realm, String nonce, DigestAlgorithm algorithm, List<Qop> qops, Optional<String> opaque, boolean stale) {

    /** The challenges that have a known algorithm and qop, in the server's order. */
    public static List<DigestChallenge> findAll(List<String> headerValues) {
        return findAll(headerValues, false);
    }

    private static List<DigestChallenge> findAll(List<String> headerValues, boolean qopOptional) {
        List<DigestChallenge> found = new ArrayList<>();
        for (DigestParameters offer : DigestParameters.find(headerValues)) {
            List<Qop> qops = qopOptional && offer.get("qop").isEmpty()
                    ? List.of(Qop.NONE)
                    : Text.split(offer.get("qop").orElse(""), ',').stream()
                            .flatMap(token -> Qop.parse(token).stream())
                            .toList();
            if (offer.algorithm().isPresent() && !qops.isEmpty()) {
                found.add(new DigestChallenge(
                        offer.require("realm"),
                        offer.require("nonce"),
                        offer.algorithm().get(),
                        qops,
                        offer.get("opaque"),
                        offer.get("stale").filter("true"::equalsIgnoreCase).isPresent()));
            }
        }
        return List.copyOf(found);
    }

    public static DigestChallenge find(List<String> headerValues, Predicate<DigestAlgorithm> wanted) {
        return first(findAll(headerValues, false), wanted);
    }

    /** The same, where a challenge may lack its qop. */
    public static DigestChallenge findOnSip(List<String> headerValues, Predicate<DigestAlgorithm> wanted) {
        return first(findAll(headerValues, true), wanted);
    }

    /** On SIP, what a card can answer: AKA if it is on offer, or else MD5-sess. */
    public static DigestChallenge findForCard(List<String> headerValues) {
        List<DigestChallenge> offers = findAll(headerValues, true);
        boolean hasAka = offers.stream().anyMatch(offer -> offer.algorithm().isAka());
        return first(offers, offered -> hasAka ? offered.isAka() : offered == DigestAlgorithm.MD5_SESS);
    }

    private static DigestChallenge first(List<DigestChallenge> offers, Predicate<DigestAlgorithm> wanted) {
        return offers.stream()
                .filter(challenge -> wanted.test(challenge.algorithm()))
                .findFirst()
                .orElseThrow(() ->
                        new BadInputException("the 401 holds no Digest challenge with a usable algorithm and qop"));
    }

    /** The terms of an answer, with the strongest qop on offer. */
    public DigestTerms terms(String username, String uri, int nonceCount, String cnonce) {
        Qop qop = qops.contains(Qop.AUTH_INT) ? Qop.AUTH_INT : qops.get(0);
        return new DigestTerms(
                algorithm,
                username,
                realm,
                nonce,
                uri,
                qop,
                Octets.ofNumber(nonceCount, 4).toHex(),
                cnonce);
    }

    public String toHeader() {
        DigestParameters.Writer out = new DigestParameters.Writer("Digest ")
                .quoted("realm", realm)
                .quoted("nonce", nonce)
                .bare("algorithm", algorithm)
                .quoted("qop", qops.stream().map(Qop::toString).collect(joining(",")))
                .quoted("opaque", opaque);
        return (stale ? out.bare("stale", true) : out).toHeader();
    }
}

package org.gbalab.protocol.internal.digest;

import java.util.Optional;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.Auts;
import org.gbalab.protocol.aka.Res;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.aka.Verdict;

/** An Authorization header that answers a challenge (RFC 7616 3.4, RFC 3310 3.4). */
public record DigestCredentials(DigestTerms terms, String response, Optional<String> opaque, Optional<Auts> auts) {

    public static DigestCredentials of(DigestParameters header) {
        Qop qop = Qop.parse(header.require("qop"))
                .orElseThrow(() -> new BadInputException(
                        "the Digest qop is auth or auth-int, not " + Text.quote(header.require("qop"))));
        return read(header, qop, header.require("nc"), header.require("cnonce"));
    }

    /** The same, where the qop may be missing (RFC 3261 22.4). The count is then in no digest. */
    public static DigestCredentials onSip(DigestParameters header) {
        return header.get("qop").isEmpty() ? read(header, Qop.NONE, "00000001", "") : of(header);
    }

    private static DigestCredentials read(DigestParameters header, Qop qop, String nc, String cnonce) {
        DigestAlgorithm algorithm = header.algorithm()
                .orElseThrow(() -> new BadInputException(
                        "the Digest algorithm " + Text.quote(header.require("algorithm")) + " is not supported"));
        DigestTerms terms = new DigestTerms(
                algorithm,
                header.require("username"),
                header.require("realm"),
                header.require("nonce"),
                header.require("uri"),
                qop,
                nc,
                cnonce);
        Optional<Auts> auts =
                header.get("auts").map(text -> BadInputException.within("auts", () -> new Auts(Octets.base64(text))));
        return new DigestCredentials(terms, header.require("response"), header.get("opaque"), auts);
    }

    /** The header of the first request on Ub or Gm, which only says who asks (TS 24.109 4.2). */
    public static String identityHeader(String username, String realm, String uri) {
        return new DigestParameters.Writer("Digest ")
                .quoted("username", username)
                .quoted("realm", realm)
                .quoted("nonce", "")
                .quoted("uri", uri)
                .quoted("response", "")
                .toHeader();
    }

    /** The answer to an AKA challenge that the card has not refused. AUTS goes with the empty password (RFC 3310 3.4). */
    public static DigestCredentials answering(
            DigestChallenge challenge, DigestTerms terms, Verdict verdict, String method) {
        Octets password = verdict instanceof Verdict.Accepted keys
                ? terms.algorithm().password(keys.res(), keys.ck(), keys.ik())
                : verdict.response().map(Res::octets).orElse(Octets.EMPTY);
        return new DigestCredentials(
                terms,
                terms.response(password, method, Octets.EMPTY),
                challenge.opaque(),
                verdict instanceof Verdict.OutOfSync stale ? Optional.of(stale.auts()) : Optional.empty());
    }

    public DigestCredentials with(DigestAlgorithm algorithm) {
        return new DigestCredentials(
                new DigestTerms(
                        algorithm,
                        terms.username(),
                        terms.realm(),
                        terms.nonce(),
                        terms.uri(),
                        terms.qop(),
                        terms.nc(),
                        terms.cnonce()),
                response,
                opaque,
                auts);
    }

    public boolean proves(Octets password, String method, Octets body) {
        return DigestTerms.same(response, terms.response(password, method, body));
    }

    public String toHeader() {
        DigestParameters.Writer out = new DigestParameters.Writer("Digest ")
                .quoted("username", terms.username())
                .quoted("realm", terms.realm())
                .quoted("nonce", terms.nonce())
                .quoted("uri", terms.uri());
        if (terms.qop() != Qop.NONE) {
            out.bare("qop", terms.qop()).bare("nc", terms.nc()).quoted("cnonce", terms.cnonce());
        }
        return out.quoted("response", response)
                .quoted("opaque", opaque)
                .bare("algorithm", terms.algorithm())
                .quoted("auts", auts.map(token -> token.octets().toBase64()))
                .toHeader();
    }
}

package org.gbalab.protocol.internal.sip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.Dissection;
import org.gbalab.protocol.internal.digest.AkaNonce;
import org.gbalab.protocol.internal.digest.DigestChallenge;
import org.gbalab.protocol.internal.digest.DigestParameters;
import org.gbalab.protocol.internal.http.Headers;
import org.gbalab.protocol.internal.http.HttpDissector;

/** Describes the messages of Gm. */
public final class SipDissector {
    /** The name of the field that holds UDP or TCP. */
    public static final String TRANSPORT = "Transport";

    /** An S-CSCF adds these for the P-CSCF, so they show when the UE talks to one directly (TS 24.229 7.2A.1). */
    private static final Pattern KEY = Pattern.compile("(?i)\\b([ci]k\\s*+=\\s*+\"?)(\\p{XDigit}{32})");

    private SipDissector() {}

    /** {@code raw} is the message as it crossed the socket. */
    public static Dissection describe(SipMessage message, Octets raw, String transport) {
        Dissection.Builder out = new Dissection.Builder().field(TRANSPORT, transport);
        KEY.matcher(new String(raw.toArray(), ISO_8859_1))
                .results()
                .forEach(key -> out.hide(key.start(2), key.end(2), Dissection.Secrecy.KEY));
        message.headers()
                .fields()
                .forEach(field -> out.field(
                        field.name(),
                        KEY.matcher(Headers.fromWire(field.value())).replaceAll("$1(hidden)")));
        String summary = message.toString();
        try {
            summary =
                    message instanceof SipResponse response ? describe(response, out) : describe((SipRequest) message);
        } catch (BadInputException e) {
            out.field("Problem", "a header cannot be read");
        }
        return out.build(summary, "TS 24.229 5.1.1");
    }

    private static String describe(SipRequest request) {
        if (!request.method().equals(SipRequest.REGISTER)) {
            return request.toString();
        }
        Optional<DigestParameters> digest = DigestParameters.find(
                        request.headers().all("Authorization"))
                .stream()
                .findFirst();
        Predicate<String> has = name -> digest.flatMap(given -> given.get(name))
                .filter(value -> !value.isEmpty())
                .isPresent();
        if (has.test("nonce")) {
            return "REGISTER with "
                    + (has.test("auts")
                            ? "AUTS"
                            : has.test("response") ? "a Digest response" : "no response: the challenge is refused");
        }
        return "REGISTER " + Address.parse(request.require("To")).uri()
                + (request.headers().lists("Expires", "0") ? ", to end it" : "");
    }

    private static String describe(SipResponse response, Dissection.Builder out) {
        out.field(HttpDissector.STATUS, response.status());
        if (response.status() != 401) {
            return response
                    + (response.headers().first("P-Associated-URI").isPresent() ? ": Contact, P-Associated-URI" : "");
        }
        DigestChallenge challenge =
                DigestChallenge.findOnSip(response.headers().all("WWW-Authenticate"), algorithm -> true);
        if (challenge.algorithm().isAka()) {
            AkaNonce nonce = AkaNonce.parse(challenge.nonce());
            out.field("RAND", nonce.rand()).field("AUTN", nonce.autn());
        }
        return "401 challenge (" + challenge.algorithm() + ")"
                + (challenge.algorithm().isAka() ? ": RAND, AUTN" : "");
    }
}

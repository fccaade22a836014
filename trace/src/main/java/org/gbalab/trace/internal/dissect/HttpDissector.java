package org.gbalab.trace.internal.dissect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Optional;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.Dissection;
import org.gbalab.protocol.internal.Dissection.Secrecy;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.digest.AkaNonce;
import org.gbalab.protocol.internal.digest.DigestChallenge;
import org.gbalab.protocol.internal.digest.DigestParameters;
import org.gbalab.protocol.internal.digest.UaRealm;
import org.gbalab.protocol.internal.http.BarringPassword;
import org.gbalab.protocol.internal.http.Headers;
import org.gbalab.protocol.internal.http.HttpRequest;
import org.gbalab.protocol.internal.http.HttpResponse;
import org.gbalab.protocol.internal.xcap.Simservs;
import org.gbalab.protocol.internal.xml.BootstrappingInfo;
import org.gbalab.protocol.internal.xml.KeyRequest;
import org.gbalab.protocol.internal.xml.KeyResponse;

/** Describes the HTTP messages of Ub and Ua. */
public final class HttpDissector {
    /** The name of the field that holds a response's status code. */
    public static final String STATUS = "Status";

    private static final String UB = "TS 24.109 4.2";
    private static final String UA = "TS 24.109 5.2";
    private static final String KEY_REQUEST = "TS 33.110 C.2";
    private static final String SYNTAX = "RFC 9112";
    private static final Octets LINE_END = Octets.utf8("\r\n");

    private HttpDissector() {}

    /** Needs to be told whether this is Ub, since its requests look like any other. */
    public static Dissection request(HttpRequest request, boolean ub) {
        Dissection.Builder out = head(request);
        String summary = methodAndPath(request);
        try {
            if (isKeyRequest(request, ub)) {
                KeyRequest body = KeyRequest.parse(request.body());
                out.field("B-TID", body.btid())
                        .field("Terminal_ID", body.terminalId())
                        .field("ICCID", body.iccid())
                        .field("Applications", body.applications())
                        .field("RANDx", body.randX());
                return out.build("POST key request: B-TID, Terminal_ID, ICCID, RANDx", KEY_REQUEST);
            }
            Optional<DigestParameters> digest = DigestParameters.find(
                            request.headers().all("Authorization"))
                    .stream()
                    .findFirst();
            if (digest.isPresent()) {
                summary += " " + describe(digest.get(), ub);
            }
        } catch (BadInputException e) {
            out.field("Problem", String.valueOf(e.getMessage()));
        }
        return out.build(summary, ub ? UB : UA);
    }

    /** As much of a request as a listener had read when it refused it. */
    public static Dissection unfinished(HttpRequest head) {
        return head(head).build(methodAndPath(head) + ", as far as it was read", SYNTAX);
    }

    /** A listener's own answer to a request that reached no handler. */
    public static Dissection refusal(HttpResponse response) {
        return headers(response.headers(), response.encode())
                .field(STATUS, response.status())
                .build(response.toString(), SYNTAX);
    }

    public static Dissection response(HttpRequest request, HttpResponse response, boolean ub) {
        Octets raw = response.encode();
        Dissection.Builder out = headers(response.headers(), raw).field(STATUS, response.status());
        boolean keyExchange = isKeyRequest(request, ub)
                || KeyResponse.isMediaType(response.headers().mediaType());
        String summary = response.toString();
        try {
            if (keyExchange && response.status() == 200) {
                summary += ": "
                        + keyResponse(
                                response.body(), raw.length() - response.body().length(), out);
            } else if (ub && response.status() == 200) {
                BootstrappingInfo info = BootstrappingInfo.parse(response.body());
                out.field("B-TID", info.btid()).field("Lifetime", info.lifetime());
                summary += ": B-TID, key lifetime";
                if (response.headers()
                        .first("Authentication-Info")
                        .filter(header -> has(DigestParameters.parse(header), "rspauth"))
                        .isPresent()) {
                    summary += ", rspauth";
                }
            } else if (response.status() == 401) {
                DigestChallenge challenge =
                        DigestChallenge.find(response.headers().all("WWW-Authenticate"), algorithm -> true);
                if (challenge.algorithm().isAka()) {
                    AkaNonce nonce = AkaNonce.parse(challenge.nonce());
                    out.field("RAND", nonce.rand()).field("AUTN", nonce.autn());
                }
                summary = "401 challenge: " + (challenge.algorithm().isAka() ? "RAND, AUTN" : challenge.realm());
            }
        } catch (BadInputException e) {
            out.field("Problem", String.valueOf(e.getMessage()));
        }
        return out.build(summary, keyExchange ? KEY_REQUEST : ub ? UB : UA);
    }

    private static boolean isKeyRequest(HttpRequest request, boolean ub) {
        return !ub && request.method().equals("POST") && request.path().equals(KeyRequest.PATH);
    }

    private static String methodAndPath(HttpRequest request) {
        boolean hasPath = request.target().startsWith("/") || request.target().contains("://");
        return Text.shorten(request.method(), 20) + " "
                + Text.shorten(Headers.fromWire(BarringPassword.mask(hasPath ? request.path() : request.target())), 40);
    }

    /** The one POST to a document of call settings changes the barring password (TS 24.623 5.3.1.3). */
    private static Dissection.Builder head(HttpRequest request) {
        Octets raw = request.encode();
        Dissection.Builder out = headers(request.headers(), raw);
        return request.method().equals("POST") && request.target().contains(Simservs.APPLICATION)
                ? out.hide(raw.length() - request.body().length(), raw.length(), Secrecy.PIN)
                : out;
    }

    private static String describe(DigestParameters digest, boolean ub) {
        if (has(digest, "auts")) {
            return "with AUTS";
        }
        if (!has(digest, "response")) {
            return has(digest, "username") ? "as " + digest.require("username") : "without a user name";
        }
        // RES answers an AKA nonce, and a NAF key belongs to a GBA realm. Any other digest has some other password.
        if (ub) {
            return "with a Digest response" + (has(digest, "nonce") ? ", keyed by RES" : "");
        }
        boolean gba = digest.get("realm").orElse("").contains(UaRealm.ME.nameSpace());
        return "with a Digest response" + (gba ? ", keyed by the NAF key" : "");
    }

    private static boolean has(DigestParameters digest, String name) {
        return !digest.get(name).orElse("").isBlank();
    }

    /** Hides the whole body unless the key's place in it is certain. */
    private static String keyResponse(Octets body, int bodyStart, Dissection.Builder out) {
        KeyResponse response;
        try {
            response = KeyResponse.parse(body);
        } catch (BadInputException e) {
            out.hide(bodyStart, bodyStart + body.length(), Secrecy.KEY);
            return "a malformed key response";
        }
        Octets key = Octets.utf8(response.ksLocal().toHex());
        int at = body.indexOf(key, 0);
        boolean certain = at >= 0 && body.indexOf(key, at + 1) < 0;
        out.hide(
                bodyStart + (certain ? at : 0), bodyStart + (certain ? at + key.length() : body.length()), Secrecy.KEY);
        out.field("B-TID", response.btid())
                .key("Ks_local", response.ksLocal().octets())
                .field("Lifetime", response.lifetime())
                .field("Counter Limit", response.counterLimit());
        return "Ks_local, lifetime, Counter Limit";
    }

    /** Credentials of other schemes, such as Basic, are secrets in themselves. */
    static Dissection.Builder headers(Headers headers, Octets raw) {
        Dissection.Builder out = new Dissection.Builder();
        int end = raw.indexOf(LINE_END, 0);
        for (Headers.Field field : headers.fields()) {
            int start = end + LINE_END.length() + field.name().length() + ": ".length();
            end = start + field.value().length();
            if (Text.lower(field.name()).endsWith("authorization")
                    && !Text.lower(field.value()).startsWith("digest")) {
                out.hide(start, end, Secrecy.KEY);
            } else {
                out.field(field.name(), BarringPassword.mask(field.value()));
            }
        }
        BarringPassword.placesIn(new String(raw.toArray(), ISO_8859_1))
                .forEach(place -> out.hide(place.from(), place.to(), place.secrecy()));
        return out;
    }
}

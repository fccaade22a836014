package org.gbalab.trace.internal.dissect;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.Dissection;
import org.gbalab.protocol.internal.Dissection.Secrecy;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.http.HttpRequest;
import org.gbalab.protocol.internal.http.HttpResponse;
import org.gbalab.store.internal.Json;

/** Describes the messages of Nbsp. Their keys are named as on Zn. */
public final class NbspDissector {
    private static final String CLAUSE = "TS 29.309 5.2.2.2";

    private record Key(String member, String field, String headline) {}

    private static final List<Key> KEYS = List.of(
            new Key("meKeyMaterial", "ME-Key-Material", "Ks_(ext)_NAF"),
            new Key("uiccKeyMaterial", "UICC-Key-Material", "Ks_int_NAF"));

    private NbspDissector() {}

    public static Dissection request(HttpRequest request) {
        Dissection.Builder out = HttpDissector.headers(request.headers(), request.encode());
        JsonNode body = json(request.body());
        body.propertyStream().forEach(member -> out.field(member.getKey(), text(member.getValue())));
        String operation = request.path().substring(request.path().lastIndexOf('/') + 1);
        return out.build(
                Text.shorten(request.method(), 20) + " " + Text.shorten(operation, 40)
                        + (body.has("btId") && body.has("nafId") ? ": B-TID, NAF_ID" : ""),
                CLAUSE);
    }

    public static Dissection response(HttpResponse response) {
        Octets raw = response.encode();
        Dissection.Builder out =
                HttpDissector.headers(response.headers(), raw).field(HttpDissector.STATUS, response.status());
        JsonNode body = json(response.body());
        if (response.status() >= 400) {
            return out.build(
                    response
                            + (body.has("detail")
                                    ? ": " + Text.shorten(body.path("detail").asText(), 300)
                                    : ""),
                    CLAUSE);
        }
        // JSON can spell a key in many ways, so all of the body is hidden. Its other members are among the fields.
        out.hide(raw.length() - response.body().length(), raw.length(), Secrecy.KEY);
        List<String> headlines = new ArrayList<>();
        for (Key key : KEYS) {
            String hex = body.path(key.member()).asText();
            if (hex.matches("\\p{XDigit}{64}")) {
                out.key(key.field(), Octets.hex(hex));
                headlines.add(key.headline());
            }
        }
        Stream.of("impi", "keyExpiryTime", "bootstrappingInfoCreationTime", "gbaType", "ussList")
                .filter(body::has)
                .forEach(member -> out.field(member, text(body.path(member))));
        return out.build(response + (headlines.isEmpty() ? "" : ": " + String.join(", ", headlines)), CLAUSE);
    }

    private static String text(JsonNode value) {
        return value.isValueNode() ? value.asText() : value.toString();
    }

    private static JsonNode json(Octets body) {
        try {
            return Json.parse(body.toText());
        } catch (BadInputException e) {
            return Json.object();
        }
    }
}

package org.gbalab.net.internal.nbsp;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.NafId;
import org.gbalab.protocol.gba.NafKey;
import org.gbalab.protocol.gba.UaProtocol;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.diameter.NafKeyRequest;
import org.gbalab.protocol.internal.diameter.NafKeys;
import org.gbalab.protocol.internal.http.HttpResponse;
import org.gbalab.protocol.internal.xml.Uss;
import org.gbalab.protocol.internal.xml.XmlTime;
import org.gbalab.store.internal.Json;

/** The JSON of the operation bootstrapping-info-retrieval (TS 29.309 6.1.6). Members that are not known are ignored. */
public final class Nbsp {
    public static final String PATH = "/nbsp-gba/v1/bootstrapping-info-retrieval";
    public static final String JSON = "application/json";

    private static final Map<Uss.KeyChoice, String> KEY_CHOICES = Map.of(
            Uss.KeyChoice.ME,
            "ME_BASED_KEY",
            Uss.KeyChoice.UICC,
            "UICC_BASED_KEY",
            Uss.KeyChoice.ANY,
            "ME_UICC_BASED_KEYS");

    private Nbsp() {}

    /** A BootstrappingInfoRequest. Empty if its B-TID cannot be one: a NAF passes on whatever the UE sent, so that is just an unknown one. */
    public static Optional<NafKeyRequest> parseRequest(Octets body) {
        Member request = Member.parse(body);
        String btid = request.get("btId").text(Function.identity());
        UaProtocol protocol = request.get("nafId").get("uaSecProtId").text(UaProtocol::parse);
        NafId nafId = request.get("nafId").get("nafFqdn").text(fqdn -> NafId.of(fqdn, protocol));
        boolean aware = request.find("gbaUAware").map(Member::flag).orElse(false);
        List<String> gsids = request.items("gsIds").stream()
                .map(gsid -> Integer.toString(gsid.number()))
                .toList();
        try {
            return Optional.of(new NafKeyRequest(new Btid(btid), nafId, aware, gsids));
        } catch (BadInputException e) {
            return Optional.empty();
        }
    }

    public static Octets encode(NafKeyRequest request) {
        Octets nafId = request.nafId().octets();
        ObjectNode json = Json.object().put("btId", request.btid().text());
        json.putObject("nafId")
                .put("nafFqdn", request.nafId().fqdn())
                .put(
                        "uaSecProtId",
                        nafId.slice(nafId.length() - UaProtocol.LENGTH).toHex());
        json.put("gbaUAware", request.gbaUAware());
        putUnlessEmpty(json, "gsIds", request.gsids(), gsid -> new IntNode(gsId(gsid)));
        return Octets.utf8(json.toString());
    }

    /** Zn has text here, and Nbsp a number. */
    public static int gsId(String text) {
        return Text.integer(text, 0, Integer.MAX_VALUE);
    }

    /** A BootstrappingInfoResponse. */
    public static NafKeys parseKeys(Octets body) {
        Member keys = Member.parse(body);
        Function<String, NafKey> key = hex -> new NafKey(Octets.hex(hex));
        return new NafKeys(
                keys.find("impi").flatMap(impi -> impi.text(NafKeys::impi)),
                keys.get("meKeyMaterial").text(key),
                keys.find("uiccKeyMaterial").map(member -> member.text(key)),
                keys.find("keyExpiryTime").map(time -> time.text(XmlTime::parse)),
                keys.find("bootstrappingInfoCreationTime").map(time -> time.text(XmlTime::parse)),
                keys.items("ussList").stream()
                        .map(item -> parseUss(item.get("uss")))
                        .toList());
    }

    private static Uss parseUss(Member uss) {
        return new Uss(
                Integer.toString(uss.get("gsId").number()),
                uss.get("gsType").number(),
                uss.find("nafGroup").map(group -> group.text(Function.identity())),
                uss.items("ueIds").stream()
                        .map(item -> item.get("ueId").text(Function.identity()))
                        .toList(),
                uss.items("flags").stream()
                        .map(item -> item.get("flag").number())
                        .toList(),
                uss.find("keyChoice")
                        .map(choice -> choice.text(Uss.KeyChoice::parse))
                        .orElse(Uss.KeyChoice.ANY));
    }

    public static Octets encode(NafKeys keys) {
        ObjectNode json = Json.object().put("meKeyMaterial", keys.meKey().toHex());
        keys.uiccKey().ifPresent(key -> json.put("uiccKeyMaterial", key.toHex()));
        keys.expires().ifPresent(time -> json.put("keyExpiryTime", time.toString()));
        keys.created()
                .ifPresent(time -> json.put(
                        "bootstrappingInfoCreationTime",
                        time.truncatedTo(ChronoUnit.SECONDS).toString()));
        putUnlessEmpty(json, "ussList", keys.ussList(), uss -> Json.object().set("uss", encode(uss)));
        json.put("gbaType", "3G_GBA");
        keys.impi().ifPresent(impi -> json.put("impi", impi.text()));
        return Octets.utf8(json + "\n");
    }

    /** A GUSS may name a service with text. Its type then stands in, as that is a standard service's GSID (TS 29.109 annex B). */
    private static ObjectNode encode(Uss uss) {
        ObjectNode json = Json.object()
                .put("gsId", uss.gsid().matches("[0-9]{1,9}") ? gsId(uss.gsid()) : uss.type())
                .put("gsType", uss.type());
        json.set("ueIds", Json.array(uss.uids(), uid -> Json.object().put("ueId", uid)));
        putUnlessEmpty(json, "flags", uss.flags(), flag -> Json.object().put("flag", flag));
        return json.put("keyChoice", KEY_CHOICES.get(uss.keyChoice()));
    }

    private static <T> void putUnlessEmpty(ObjectNode json, String name, List<T> items, Function<T, JsonNode> writer) {
        if (!items.isEmpty()) {
            json.set(name, Json.array(items, writer));
        }
    }

    /** A ProblemDetails (RFC 9457). */
    public static HttpResponse problem(int status, String detail) {
        ObjectNode json = Json.object()
                .put("title", HttpResponse.empty(status).reason())
                .put("status", status)
                .put("detail", detail);
        return HttpResponse.of(status, "application/problem+json", Octets.utf8(json + "\n"));
    }

    /** The status and, if the body is a ProblemDetails, what it says. */
    public static String describe(HttpResponse refusal) {
        try {
            return refusal + " ("
                    + Member.parse(refusal.body())
                            .get("detail")
                            .text(detail -> Text.printable(Text.shorten(detail, 200)))
                    + ")";
        } catch (BadInputException e) {
            return refusal.toString();
        }
    }
}

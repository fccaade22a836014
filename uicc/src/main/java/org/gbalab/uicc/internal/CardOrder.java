package org.gbalab.uicc.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.gbalab.protocol.aka.AkaAlgorithm;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.gba.Iccid;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.gba.MacHash;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.aka.AlgorithmFields;
import org.gbalab.protocol.internal.apdu.Pin;

/**
 * What makes a card one subscriber's.
 *
 * @param sqn the AuC's counter; the card starts just below it
 * @param gba under {@code ME} the card has no GBA services, or the ME would choose GBA_U
 * @param codes by the names in {@link #CODES}; the profile gives the others
 * @param keyCenter the name for EF_NAFKCA
 */
public record CardOrder(
        Imsi imsi,
        int mncLength,
        Impi impi,
        List<String> impus,
        Iccid iccid,
        AkaAlgorithm algorithm,
        MacHash macHash,
        Sqn sqn,
        GbaMode gba,
        boolean pinEnabled,
        Map<String, Pin> codes,
        String keyCenter) {
    public static final List<String> CODES = List.of("pin1", "puk1", "pin2", "puk2", "adm1");

    /** The field {@code pin} gives PIN1 and enables it. These fields are a stored format. */
    public static CardOrder read(Fields fields) {
        Map<String, Pin> codes = new HashMap<>();
        CODES.forEach(name -> fields.optional(name, text -> Pin.parse(text, !name.equals("adm1")))
                .ifPresent(code -> codes.put(name, code)));
        fields.optional("pin", Pin::ofDigits).ifPresent(pin -> codes.put("pin1", pin));
        Impi impi = fields.required("impi", Impi::new);
        return new CardOrder(
                fields.required("imsi", Imsi::new),
                fields.integer("mncLength", 2, 3).orElse(2),
                impi,
                fields.list("impus", Function.identity()).orElse(List.of(impi.temporaryImpu())),
                fields.required("iccid", Iccid::parse),
                AlgorithmFields.read(fields),
                fields.choice("macHash", MacHash.class).orElse(MacHash.SHA1),
                fields.optional("sqn", Sqn::parse).orElse(Sqn.ZERO),
                fields.choice("gba", GbaMode.class).orElse(GbaMode.ME),
                fields.flag("pinEnabled").orElse(fields.has("pin")),
                Map.copyOf(codes),
                fields.required("keyCenter", Function.identity()));
    }

    Map<String, String> write() {
        Map<String, String> fields = AlgorithmFields.write(algorithm);
        fields.putAll(Map.of(
                "imsi",
                imsi.digits(),
                "mncLength",
                Integer.toString(mncLength),
                "impi",
                impi.text(),
                "iccid",
                iccid.toString(),
                "macHash",
                Text.label(macHash),
                "sqn",
                sqn.toString(),
                "gba",
                Text.label(gba),
                "pinEnabled",
                Boolean.toString(pinEnabled),
                "keyCenter",
                keyCenter));
        if (!impus.equals(List.of(impi.temporaryImpu()))) {
            fields.put("impus", String.join(",", impus));
        }
        codes.forEach((name, code) -> fields.put(name, code.toHex()));
        return fields;
    }
}

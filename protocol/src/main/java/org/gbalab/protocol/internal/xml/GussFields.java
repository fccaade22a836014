package org.gbalab.protocol.internal.xml;

import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.MacHash;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.Text;

/**
 * A GUSS in the few named fields that users give.
 *
 * @param services each a service type, and perhaps {@code @} and the only NAF group that may have its USS
 * @param impus if empty, the temporary one that follows from the IMPI
 */
public record GussFields(
        Optional<GbaMode> gba,
        Optional<MacHash> macHash,
        Optional<Duration> keyLifetime,
        List<String> services,
        Uss.KeyChoice keyChoice,
        List<String> impus) {
    public static final Set<String> NAMES = Set.of("gba", "macHash", "keyLifetime", "uss", "keyChoice", "impus");

    private static final Pattern SERVICE = Pattern.compile("[0-9]{1,6}(@[\\w.-]{1,64})?");
    private static final Pattern IMPU = Pattern.compile("(sips?|tel):[!#-~]{1,240}");

    /** Unless {@code uss} says otherwise, there is a USS for the authentication proxy and, with GBA_U, one for Ks_local. */
    public static GussFields read(Fields fields) {
        Optional<GbaMode> gba = fields.choice("gba", GbaMode.class);
        List<Integer> usual = gba.equals(Optional.of(GbaMode.U))
                ? List.of(Uss.AUTHENTICATION_PROXY, Uss.KEY_ESTABLISHMENT)
                : List.of(Uss.AUTHENTICATION_PROXY);
        return new GussFields(
                gba,
                fields.choice("macHash", MacHash.class),
                fields.integer("keyLifetime", 1, 315_360_000).map(Duration::ofSeconds),
                fields.list("uss", text -> matching(SERVICE, text, "a service type such as 6 or 2@group"))
                        .orElse(usual.stream().map(String::valueOf).toList()),
                fields.choice("keyChoice", Uss.KeyChoice.class).orElse(Uss.KeyChoice.ANY),
                fields.list("impus", text -> matching(IMPU, text, "a sip: or tel: URI in ASCII"))
                        .orElse(List.of()));
    }

    public Map<String, String> write() {
        Map<String, String> fields = new LinkedHashMap<>();
        gba.ifPresent(mode -> fields.put("gba", Text.label(mode)));
        macHash.ifPresent(hash -> fields.put("macHash", Text.label(hash)));
        keyLifetime.ifPresent(lifetime -> fields.put("keyLifetime", Long.toString(lifetime.toSeconds())));
        fields.put("uss", String.join(",", services));
        if (keyChoice != Uss.KeyChoice.ANY) {
            fields.put("keyChoice", Text.label(keyChoice));
        }
        if (!impus.isEmpty()) {
            fields.put("impus", String.join(",", impus));
        }
        return fields;
    }

    public Guss toGuss(Impi impi, Optional<Instant> timestamp) {
        List<String> uids = impus.isEmpty() ? List.of(impi.temporaryImpu()) : impus;
        List<Uss> ussList = services.stream()
                .map(service -> Text.split(service, '@'))
                .map(parts -> new Uss(
                        parts.get(0),
                        Integer.parseInt(parts.get(0)),
                        parts.stream().skip(1).findFirst(),
                        uids,
                        List.of(),
                        keyChoice))
                .toList();
        return new Guss(gba, macHash, keyLifetime, ussList, timestamp);
    }

    private static String matching(Pattern form, String text, String expected) {
        if (!form.matcher(text).matches()) {
            throw new BadInputException(Text.quote(text) + " is not " + expected);
        }
        return text;
    }
}

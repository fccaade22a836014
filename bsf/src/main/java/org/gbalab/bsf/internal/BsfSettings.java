package org.gbalab.bsf.internal;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gbalab.actors.internal.Settings;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.Rand;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.MacHash;
import org.gbalab.protocol.gba.NafId;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.subscriber.GussFields;
import org.gbalab.protocol.internal.xml.Guss;
import org.gbalab.protocol.internal.xml.Uss;

/**
 * The section {@code bsf}.
 *
 * @param nafs by Origin-Host in lower case
 * @param ownGuss by IMPI, or {@code *}
 */
record BsfSettings(
        String name,
        List<String> aliases,
        Duration challengeLifetime,
        Duration tmpiLifetime,
        GbaMode gba,
        MacHash macHash,
        Duration keyLifetime,
        Map<String, KnownNaf> nafs,
        Map<String, GussFields> ownGuss) {

    /** A NAF that Zn admits. Its FQDNs are in lower case. */
    record KnownNaf(List<String> fqdns, Optional<String> group) {
        /** A later entry for the same NAF adds to the earlier. */
        KnownNaf plus(KnownNaf later) {
            return new KnownNaf(
                    Stream.concat(fqdns.stream(), later.fqdns.stream()).toList(), later.group.or(() -> group));
        }

        boolean mayUse(NafId nafId) {
            return fqdns.contains(Text.lower(nafId.fqdn()));
        }

        /** The USSs that it asked for and may have, without their group (TS 33.220 4.5.3). */
        List<Uss> select(List<Uss> all, List<String> gsids) {
            return all.stream()
                    .filter(uss -> gsids.contains(uss.gsid()) || gsids.contains(Integer.toString(uss.type())))
                    .filter(uss -> uss.nafGroup().isEmpty() || uss.nafGroup().equals(group))
                    .map(Uss::withoutNafGroup)
                    .toList();
        }
    }

    static BsfSettings read(Settings bsf) {
        Map<String, KnownNaf> nafs = new HashMap<>();
        for (Settings naf : bsf.sections("nafs", Set.of("host", "fqdns", "group"))) {
            nafs.merge(
                    Text.lower(naf.text("host")),
                    new KnownNaf(naf.list("fqdns", Text::lower), naf.optional("group", Function.identity())),
                    KnownNaf::plus);
        }
        Map<String, GussFields> ownGuss = new HashMap<>();
        for (Settings guss : bsf.sections(
                "guss",
                Stream.concat(Stream.of("impi"), GussFields.NAMES.stream()).collect(Collectors.toSet()))) {
            ownGuss.put(guss.text("impi"), guss.asFields(GussFields::read));
        }
        String name = bsf.read(
                "name",
                text -> Btid.of(new Rand(Octets.repeat(0, Rand.LENGTH)), text).domain());
        return new BsfSettings(
                name,
                bsf.texts("aliases"),
                bsf.duration("challenge-lifetime"),
                bsf.duration("tmpi-lifetime"),
                bsf.choice("gba", GbaMode.class),
                bsf.choice("mac-hash", MacHash.class),
                bsf.duration("key-lifetime"),
                nafs,
                ownGuss);
    }

    /** What the HSS sent or, if it sent nothing, what the BSF holds itself. */
    Guss gussOf(Impi impi, Guss fromHss) {
        GussFields own = ownGuss.getOrDefault(impi.text(), ownGuss.get("*"));
        return own != null && fromHss.equals(Guss.NONE) ? own.toGuss(impi, Optional.empty()) : fromHss;
    }

    /** Clients compare the realm with the name that they used, so it is the first of {@code used} that the BSF goes by. */
    String realmFor(Impi impi, List<String> used) {
        return used.stream()
                .filter(candidate -> goesBy(name, candidate) || goesBy(impi, candidate))
                .findFirst()
                .orElse(name);
    }

    private boolean goesBy(Impi impi, String candidate) {
        return Stream.concat(
                        Stream.of(impi.bsfName(), impi.bsfName().replace("bsf.ims.", "bsf."), "bsf." + impi.domain()),
                        aliases.stream())
                .anyMatch(known -> goesBy(known, candidate));
    }

    private static boolean goesBy(String known, String candidate) {
        return known.equalsIgnoreCase(candidate) || known.equalsIgnoreCase("bsf." + candidate);
    }
}

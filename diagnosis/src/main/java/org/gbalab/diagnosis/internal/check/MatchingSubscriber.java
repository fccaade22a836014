package org.gbalab.diagnosis.internal.check;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gbalab.auc.internal.Subscription;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.gba.Iccid;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.gba.MacHash;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.files.AdministrativeData;
import org.gbalab.protocol.internal.files.Application;
import org.gbalab.protocol.internal.files.Ef;
import org.gbalab.protocol.internal.files.UsimFiles;
import org.gbalab.protocol.internal.subscriber.Plmn;
import org.gbalab.ue.internal.card.CardIdentity;
import org.gbalab.ue.internal.card.CardSurvey.Directory;

/**
 * The subscriber that fits a card.
 *
 * @param command the line that adds it, for a POSIX shell, with K and OPC in place of the keys
 * @param differences the options in which the lab's own subscriber differs; empty if the lab has none
 */
public record MatchingSubscriber(String command, Optional<List<String>> differences) {
    /** The ISIM's identities go with it even if the USIM is {@code chosen}: the AuC finds a subscriber under both IMPIs. */
    static MatchingSubscriber of(Trial chosen, List<Trial> trials, List<Directory> directories, Plmn home) {
        CardIdentity card = trials.get(0).identity();
        Optional<Subscription> known =
                trials.stream().flatMap(trial -> trial.subscription().stream()).findFirst();
        Optional<Imsi> imsi = usimValue(directories, UsimFiles.IMSI, Imsi.class)
                .or(() -> known.map(Subscription::imsi))
                .or(() -> Subscription.imsiIn(card.impi()));
        Optional<Integer> mncLength = usimValue(directories, UsimFiles.AD, AdministrativeData.class)
                .map(AdministrativeData::mncLength)
                .filter(length -> length == 3
                        || (length == 2 && imsi.map(home::mncLengthOf).orElse(2) != 2));

        Map<String, String> options = new LinkedHashMap<>();
        options.put("imsi", imsi.map(Imsi::digits).orElse("IMSI"));
        options.put("k", "K");
        options.put("opc", "OPC");
        known.map(subscription -> subscription.write().get("algorithm"))
                .filter(name -> !name.equals("milenage"))
                .ifPresent(name -> options.put("algorithm", name));
        options.put("gba", Text.label(chosen.identity().hasGba() ? GbaMode.U : GbaMode.ME));
        chosen.keys()
                .flatMap(KeyChecks.Result::macHash)
                .filter(hash -> hash != MacHash.SHA1)
                .ifPresent(hash -> options.put("mac-hash", Text.label(hash)));
        mncLength.ifPresent(length -> options.put("mnc-length", length.toString()));
        card.iccid()
                .map(Iccid::toString)
                .filter(digits -> digits.matches("[0-9]{18,20}"))
                .ifPresent(digits -> options.put("iccid", digits));
        if (!imsi.map(digits -> digits.impi(mncLength.orElse(home.mncLengthOf(digits))))
                .equals(Optional.of(card.impi()))) {
            options.put("impi", card.impi().text());
        }
        if (!card.impus().isEmpty() && !card.impus().equals(List.of(card.impi().temporaryImpu()))) {
            options.put("impus", String.join(",", card.impus()));
        }
        return new MatchingSubscriber(
                options.entrySet().stream()
                        .map(option -> " --" + option.getKey() + " " + quoted(option.getValue()))
                        .collect(joining("", "gbalab subscriber add", "")),
                known.map(subscription -> differences(subscription, chosen, trials)));
    }

    /** Only those that would make a flow fail. */
    private static List<String> differences(Subscription known, Trial chosen, List<Trial> trials) {
        List<String> options = new ArrayList<>();
        if (chosen.obstacleUpTo(KeyChecks.Step.KEYS).isPresent()) {
            options.add("the keys");
        }
        if (known.gba().gba().equals(Optional.of(GbaMode.U))
                != chosen.identity().hasGba()) {
            options.add("--gba");
        }
        if (chosen.keys()
                .flatMap(KeyChecks.Result::macHash)
                .filter(hash -> hash != known.gba().macHash().orElse(MacHash.SHA1))
                .isPresent()) {
            options.add("--mac-hash");
        }
        trials.stream()
                .filter(trial -> trial.subscription().isEmpty())
                .forEach(trial -> options.add(
                        trial.identity().application() == Application.ISIM ? "--impi" : "--imsi or --mnc-length"));
        CardIdentity card = chosen.identity();
        if (card.impus().stream()
                .limit(1)
                .anyMatch(impu -> !known.imsProfile(card.impi()).has(impu))) {
            options.add("--impus");
        }
        return List.copyOf(options);
    }

    private static <T> Optional<T> usimValue(List<Directory> directories, Ef<T> ef, Class<T> type) {
        return directories.stream()
                .flatMap(directory -> directory.values(ef, type).stream())
                .findFirst();
    }

    /** A card's text must not become a command when the line is pasted. */
    private static String quoted(String value) {
        return value.matches("[\\w@:+.,/-]+")
                ? value
                : "'" + Text.printable(value).replace("'", "'\\''") + "'";
    }
}

package org.gbalab.diagnosis.internal.check;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.gbalab.actors.internal.Futures;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.internal.files.Application;
import org.gbalab.ue.internal.card.Abort;
import org.gbalab.ue.internal.card.CardIdentity;
import org.gbalab.ue.internal.card.CardStartUp;
import org.gbalab.ue.internal.card.CardSurvey.Directory;
import org.gbalab.ue.internal.card.FileContent;

/**
 * What a user can do with a card that has been checked.
 *
 * @param subscriber empty if no application has an identity that could be read
 */
public record NextSteps(List<Flow> flows, Optional<MatchingSubscriber> subscriber, List<Remedy> remedies) {
    /**
     * A command, with the setting that it needs, if any.
     *
     * @param remark how it would run, or why it cannot
     */
    public record Flow(String command, boolean canRun, String remark) {}

    /** {@code unusable} says why no session could be started with an application. */
    static NextSteps after(
            List<Directory> directories, List<Trial> trials, Map<Application, Abort> unusable, LabNames names) {
        // Of equals, the first: that is the ISIM, which the ME takes by itself.
        Optional<Trial> best = trials.stream()
                .max(Comparator.comparingInt(trial ->
                        (trial.identity().hasGba() ? 1 : 0) + (trial.identity().hasLocalKeys() ? 1 : 0)));
        String noSession = unusable.values().stream()
                .map(Futures::message)
                .findFirst()
                .orElse("EF_DIR lists neither an ISIM nor a USIM");
        List<Flow> flows = best.map(trial ->
                        flows(trial, setting(trial, trials, unusable), localKeyObstacle(trial, directories, names)))
                .orElse(Stream.of("ue register", "ue bootstrap", "ue get", "ue local-key")
                        .map(command -> new Flow(command, false, noSession))
                        .toList());
        return new NextSteps(
                flows,
                best.map(trial -> MatchingSubscriber.of(trial, trials, directories, names.plmn())),
                new Remedies(directories, trials, names).all());
    }

    /** By itself, the ME passes over an ISIM only if that has no identity. */
    private static String setting(Trial chosen, List<Trial> trials, Map<Application, Abort> unusable) {
        boolean isimIsInTheWay = !chosen.equals(trials.get(0))
                || unusable.values().stream().anyMatch(abort -> !CardStartUp.passesOver(abort));
        return chosen.identity().application() == Application.USIM && isimIsInTheWay
                ? " --set ue.application=usim"
                : "";
    }

    private static List<Flow> flows(Trial trial, String setting, Optional<String> localKeyObstacle) {
        CardIdentity card = trial.identity();
        String with = "with the " + card.application();
        String gba = (card.hasGba() ? GbaMode.U : GbaMode.ME) + ", " + with;
        Optional<String> noImpu = Optional.of("EF_IMPU holds no public identity")
                .filter(why -> card.impus().isEmpty());
        return List.of(
                flow("ue register" + setting, with, noImpu.or(() -> trial.obstacleUpTo(KeyChecks.Step.AKA))),
                flow("ue bootstrap" + setting, gba, trial.obstacleUpTo(KeyChecks.Step.NAF)),
                flow("ue get" + setting, gba, trial.obstacleUpTo(KeyChecks.Step.NAF)),
                flow(
                        "ue local-key" + setting,
                        with,
                        localKeyObstacle.or(() -> trial.obstacleUpTo(KeyChecks.Step.AVAILABILITY))));
    }

    private static Flow flow(String command, String how, Optional<String> obstacle) {
        return new Flow(command, obstacle.isEmpty(), obstacle.orElse(how));
    }

    /** The check itself uses short names, so its row for Ks_local may pass where this lab's names do not fit. */
    private static Optional<String> localKeyObstacle(Trial trial, List<Directory> directories, LabNames names) {
        CardIdentity card = trial.identity();
        Application kind = card.application();
        if (!card.hasLocalKeys()) {
            return Optional.of(
                    "it needs services " + kind.gbaService() + " and " + kind.localKeyService() + " of the " + kind);
        }
        if (card.iccid().isEmpty()) {
            return Optional.of("EF_ICCID holds no ICCID");
        }
        Optional<Directory> adf = directories.stream()
                .filter(directory ->
                        directory.aid().equals(card.aid()) && !directory.files().isEmpty())
                .findFirst();
        if (adf.isEmpty()) {
            return Optional.of("the files of the " + kind + " could not be checked");
        }
        FileContent<?> gbabp = adf.get().file(kind.gbabp()).orElseThrow().content();
        FileContent<?> gbanl = adf.get().file(kind.gbanl()).orElseThrow().content();
        if (gbabp.length() < names.roomForBtid()) {
            return Optional.of(kind.gbabp() + " has no room for a B-TID of " + names.bsf());
        }
        return Optional.of(kind.gbanl() + " has no room for " + names.keyCenter() + " and a B-TID")
                .filter(why -> gbanl.fcp().isPresent() && gbanl.length() < names.roomForNaf(names.keyCenter()));
    }
}

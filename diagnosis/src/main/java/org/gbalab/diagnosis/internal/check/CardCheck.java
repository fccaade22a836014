package org.gbalab.diagnosis.internal.check;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.gbalab.actors.internal.Futures;
import org.gbalab.auc.internal.Subscription;
import org.gbalab.diagnosis.internal.KnownKeys;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.TerminalId;
import org.gbalab.protocol.internal.files.Application;
import org.gbalab.protocol.internal.files.Df;
import org.gbalab.trace.internal.Deviation;
import org.gbalab.ue.Outcome;
import org.gbalab.ue.internal.card.Abort;
import org.gbalab.ue.internal.card.ApduLog;
import org.gbalab.ue.internal.card.CardSession;
import org.gbalab.ue.internal.card.CardStartUp;
import org.gbalab.ue.internal.card.CardSurvey;
import org.gbalab.ue.internal.card.CardSurvey.Directory;
import org.gbalab.ue.internal.card.PinPad;

/** Checks any card, and holds it strictly to the specifications. Without keys it only reads. It is used once. */
public final class CardCheck {
    /**
     * What the check found.
     *
     * @param missing what the user has to supply before every row can run
     */
    public record Report(List<CardFact> identity, List<Row> rows, List<String> missing, NextSteps next) {}

    private final ApduLog card;
    private final PinPad pinPad;
    private final KnownKeys knownKeys;
    private final TerminalId terminal;
    private final LabNames names;
    private final List<Row> rows = new ArrayList<>();
    private final Set<String> missing = new LinkedHashSet<>();
    /** The directories with a row that failed, or that waits for the user. */
    private final Set<Df> troubled = new HashSet<>();

    private final List<Trial> trials = new ArrayList<>();
    private final Map<Application, Abort> unusable = new EnumMap<>(Application.class);

    /** {@code terminal} is what the card is told is the Terminal_ID. */
    public CardCheck(ApduLog card, PinPad pinPad, KnownKeys knownKeys, TerminalId terminal, LabNames names) {
        this.card = card;
        this.pinPad = pinPad;
        this.knownKeys = knownKeys;
        this.terminal = terminal;
        this.names = names;
    }

    public Report run() {
        Octets atr = card.reset();
        List<Directory> directories = new CardSurvey(card, pinPad).run();
        List<Application> listed = Arrays.stream(Application.values())
                .filter(kind -> directories.stream().anyMatch(directory -> directory.df() == kind.directory()))
                .toList();
        rows.add(Row.of(
                "applications",
                listed.equals(List.of(Application.USIM)) ? "TS 31.102 5.1.1" : "TS 31.103 5.1.1.1",
                listed.isEmpty() ? List.of("EF_DIR lists neither an ISIM nor a USIM") : List.of(),
                listed.stream().map(Application::name).collect(joining(" and ")),
                directories.get(0).apdus()));
        checkFiles(directories);
        listed.forEach(this::checkSession);
        return new Report(
                CardFact.of(atr, directories),
                List.copyOf(rows),
                List.copyOf(missing),
                NextSteps.after(directories, trials, unusable, names));
    }

    private void checkFiles(List<Directory> directories) {
        Predicate<Directory> locked = directory -> directory
                .problem()
                .filter(problem -> problem.reason() == Outcome.Reason.PIN)
                .isPresent();
        for (Directory directory : directories) {
            // DF_TELECOM has no PIN of its own (TS 31.103 6.1).
            boolean pinIsMissing =
                    directory.df() == Df.TELECOM ? directories.stream().anyMatch(locked) : locked.test(directory);
            List<Row> found = new FileChecks(directory, names, pinIsMissing).rows();
            rows.addAll(found);
            Optional<Abort> usersTurn =
                    directory.problem().filter(problem -> problem.obstacle() == Abort.Obstacle.USER_MUST_SUPPLY);
            usersTurn.ifPresent(problem -> missing.add(Futures.message(problem)));
            if (usersTurn.isPresent() || found.stream().anyMatch(row -> row.result() == Row.Result.FAIL)) {
                troubled.add(directory.df());
            }
        }
    }

    /** The session goes on past a deviation, so that one fault does not hide the rows behind it. Each fails a row all the same. */
    private void checkSession(Application kind) {
        String name = kind.directory() + " session";
        String clause = kind.specification() + " 5.1.1";
        List<Deviation> deviations = new ArrayList<>();
        CardSession session;
        try {
            card.take();
            session = new CardStartUp(card, pinPad, deviations::add, /* on3gppAccess= */ true).start(List.of(kind));
        } catch (Abort e) {
            unusable.put(kind, e);
            rows.add(
                    isExplained(e, kind)
                            ? Row.skipped(name, clause, "an earlier row says why it cannot start")
                            : Row.stoppedBy(e, name, clause, card.take()));
            rows.addAll(KeyChecks.skipped(kind, 0, "no session could be started"));
            return;
        }
        rows.add(Row.of(name, clause, startUpFaults(session, deviations), "", card.take()));

        Impi impi = session.identity().impi();
        Optional<Subscription> subscription = knownKeys.subscriptions().apply(impi);
        Optional<KeyChecks.Result> keys =
                subscription.map(known -> new KeyChecks(session, card, deviations, known, knownKeys, terminal).run());
        if (keys.isEmpty()) {
            missing.add("the lab has no keys for " + impi + "; give them with \"subscriber add\"");
        }
        rows.addAll(
                keys.map(KeyChecks.Result::rows).orElse(KeyChecks.skipped(kind, 0, "the lab has no keys for " + impi)));
        trials.add(new Trial(session.identity(), subscription, keys));
        session.terminate();
    }

    /** Whether a row about this application's selection, PIN or files has already given the cause. */
    private boolean isExplained(Abort abort, Application kind) {
        boolean ofAFileOrPin = abort.obstacle() != Abort.Obstacle.NONE || abort.reason() == Outcome.Reason.PIN;
        return ofAFileOrPin && troubled.contains(kind.directory());
    }

    /** The session reads the files again. A fault that it alone met fails its row, since it may keep later rows from running. */
    private List<String> startUpFaults(CardSession session, List<Deviation> deviations) {
        List<String> faults = new ArrayList<>();
        deviations.stream()
                .filter(deviation -> deviation.kind() == Deviation.Kind.STATUS_REFUSED
                        || rows.stream()
                                .noneMatch(row -> row.result() == Row.Result.FAIL
                                        && row.clause().equals(deviation.clause())))
                .forEach(deviation -> faults.add(deviation.found()));
        session.presenceFault().ifPresent(faults::add);
        return faults;
    }
}

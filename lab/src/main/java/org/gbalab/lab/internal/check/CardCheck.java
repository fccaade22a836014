package org.gbalab.lab.internal.check;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.gbalab.lab.internal.diagnosis.Knowledge;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.TerminalId;
import org.gbalab.protocol.internal.files.Application;
import org.gbalab.ue.internal.card.Abort;
import org.gbalab.ue.internal.card.ApduLog;
import org.gbalab.ue.internal.card.CardSession;
import org.gbalab.ue.internal.card.CardSurvey;
import org.gbalab.ue.internal.card.PinPad;

/**
 * Checks any card. Without keys it only reads.
 *
 * @param terminal what the card is told is the Terminal_ID
 */
public record CardCheck(ApduLog card, PinPad pinPad, Knowledge knowledge, TerminalId terminal) {

    public List<Row> run() {
        card.reset();
        List<CardSurvey.Directory> directories = new CardSurvey(card, pinPad).run();
        List<Application> present = Arrays.stream(Application.values())
                .filter(kind -> directories.stream().anyMatch(directory -> directory.df() == kind.directory()))
                .toList();
        List<Row> rows = new ArrayList<>(List.of(Row.of(
                "applications",
                "TS 31.103 5.1.1.1",
                present.isEmpty() ? List.of("EF_DIR lists neither an ISIM nor a USIM") : List.of(),
                present.stream().map(Application::name).collect(joining(" and ")),
                directories.get(0).apdus())));
        directories.forEach(directory -> rows.addAll(new FileChecks(directory).rows()));
        present.forEach(kind -> rows.addAll(checkKeys(kind)));
        return List.copyOf(rows);
    }

    private List<Row> checkKeys(Application kind) {
        CardSession session;
        try {
            session = CardSession.start(card, List.of(kind), pinPad, /* on3gppAccess= */ true);
        } catch (Abort e) {
            return KeyChecks.skipped(kind, 0, "no session could be started: " + e.getMessage());
        }
        Impi impi = session.identity().impi();
        List<Row> rows = knowledge
                .subscriptions()
                .apply(impi)
                .map(subscription -> new KeyChecks(session, card, subscription, knowledge, terminal).run())
                .orElseGet(() -> KeyChecks.skipped(
                        kind, 0, "the lab has no keys for " + impi + "; give them with \"subscriber add\""));
        session.terminate();
        return rows;
    }
}

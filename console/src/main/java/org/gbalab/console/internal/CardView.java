package org.gbalab.console.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.files.Application;
import org.gbalab.protocol.internal.files.IsimFiles;
import org.gbalab.protocol.internal.files.ServiceTable;
import org.gbalab.store.internal.Json;
import org.gbalab.ue.internal.card.ApduLog;
import org.gbalab.ue.internal.card.CardSurvey;
import org.gbalab.ue.internal.card.FileContent;
import org.gbalab.ue.internal.card.PinPad;
import org.gbalab.uicc.internal.SimulatedCard;

/** What an ME without a PIN reads on a simulated card. */
record CardView(List<CardSurvey.Directory> directories) {
    /** It reads a copy, so the card stays free for others and nothing enters the trace. */
    static Optional<CardView> of(LabRuntime lab, Imsi imsi) {
        return lab.cards().find(imsi).map(memory -> {
            try (ApduLog card = new ApduLog(
                    new SimulatedCard(memory, lab.context().runtime().randomness(), changed -> {}, () -> {}), false)) {
                card.reset();
                return new CardView(new CardSurvey(card, PinPad.empty()).run());
            }
        });
    }

    boolean needsPin() {
        return directories.stream()
                .filter(directory -> Application.of(directory.aid()).isPresent())
                .anyMatch(directory -> directory.pins().requiredKey().isPresent());
    }

    /** Whether any of its applications does. */
    boolean offers(BiPredicate<Application, ServiceTable> service) {
        return directories.stream()
                .anyMatch(directory -> Application.of(directory.aid())
                        .filter(application -> service.test(application, directory.services()))
                        .isPresent());
    }

    JsonNode write() {
        return Json.array(
                directories,
                directory -> Json.object()
                        .put("name", directory.df().toString())
                        .put("aid", directory.aid().toHex())
                        .set(
                                "files",
                                Json.array(
                                        directory.files().stream()
                                                .filter(file -> file.content().state() != FileContent.State.ABSENT)
                                                .toList(),
                                        CardView::write)));
    }

    private static JsonNode write(CardSurvey.File file) {
        return Json.object()
                .put("name", file.ef().toString())
                .put("state", Text.label(file.content().state()))
                .set(
                        "values",
                        Json.array(
                                file.content().values(),
                                value -> new TextNode(
                                        file.ef().equals(IsimFiles.KEYS)
                                                ? "(hidden)"
                                                : Text.printable(value.toString()))));
    }
}

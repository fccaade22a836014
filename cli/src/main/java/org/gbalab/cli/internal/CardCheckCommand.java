package org.gbalab.cli.internal;

import java.time.InstantSource;
import java.util.Optional;
import org.gbalab.actors.internal.Futures;
import org.gbalab.actors.internal.Settings;
import org.gbalab.auc.internal.Subscription;
import org.gbalab.diagnosis.internal.KnownKeys;
import org.gbalab.diagnosis.internal.check.CardCheck;
import org.gbalab.diagnosis.internal.check.LabNames;
import org.gbalab.lab.internal.LabFolder;
import org.gbalab.lab.internal.LabSubscribers;
import org.gbalab.net.internal.Resources;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.gba.TerminalId;
import org.gbalab.protocol.internal.apdu.CardLink;
import org.gbalab.subscribers.internal.Administration;
import org.gbalab.trace.internal.Trace;
import org.gbalab.ue.internal.card.Abort;
import org.gbalab.ue.internal.card.ApduLog;
import org.gbalab.ue.internal.card.PinPad;
import org.gbalab.ue.internal.card.TracedLink;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "check",
        description = {
            "Check a card against the specifications, clause by clause.",
            "If the lab has the card's keys, this uses two SQNs in each application, replaces its Ks, and leaves one NAF key and one Ks_local on it.",
            "It ends with what to do next. The exit code is 1 if a row fails, or else 2 if rows could not run without the PIN or the keys."
        },
        footer = "%nExample: gbalab card check --reader 0 --pin")
final class CardCheckCommand extends LabCommand {
    @Mixin
    final CardChoice choice = new CardChoice();

    @Mixin
    final PinChoice pin = new PinChoice();

    @Mixin
    final Recording recording = new Recording();

    @Option(
            names = {"--verbose", "-v"},
            description = "Print the APDUs of every row, and not only of those that fail.")
    boolean verbose;

    @Override
    public Integer call() {
        Settings settings = settings();
        LabFolder folder = main().folder();
        KnownKeys knowledge = new KnownKeys(
                impi -> LabSubscribers.exists(folder, settings)
                        ? LabSubscribers.using(folder, settings, administration -> administration.find(impi))
                                .map(Subscription::of)
                        : Optional.empty(),
                imsi -> Optional.empty(),
                () -> LabSubscribers.using(folder, settings, Administration::operatorKeys));
        TerminalId terminal =
                settings.optional("ue.imei", TerminalId::ofImei).orElse(TerminalId.ofImei(CardChoice.READER_IMEI));
        try (Resources resources = new Resources()) {
            Trace trace = new Trace(InstantSource.system());
            Optional<CardCheckPage> page = resources.add(recording).startCardCheck(out(), trace);
            PinPad pinPad = pin.pinPad();
            try {
                ApduLog card = new ApduLog(new TracedLink(open(resources, pinPad), trace), out().showKeys());
                CardCheck.Report report =
                        new CardCheck(card, pinPad, knowledge, terminal, LabNames.read(settings)).run();
                page.ifPresent(file -> file.show(report));
                return new CardCheckPrinter(out(), verbose).print(report);
            } catch (RuntimeException e) {
                page.ifPresent(file -> file.stoppedBy(Futures.message(e)));
                throw e;
            }
        }
    }

    /** A modem asks for the PIN before any row can run. */
    private CardLink open(Resources resources, PinPad pinPad) {
        try {
            return choice.open(main(), pinPad, resources);
        } catch (Abort e) {
            throw e.obstacle() == Abort.Obstacle.USER_MUST_SUPPLY ? new BadInputException(Futures.message(e), e) : e;
        }
    }
}

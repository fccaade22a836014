package org.gbalab.cli.internal;

import static java.util.Objects.requireNonNull;

import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.gbalab.actors.internal.Randomness;
import org.gbalab.actors.internal.Settings;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.Resources;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.apdu.CardLink;
import org.gbalab.ue.internal.CardSlot;
import org.gbalab.ue.internal.Me;
import org.gbalab.ue.internal.card.PinPad;
import org.gbalab.ue.internal.modem.Modem;
import org.gbalab.ue.internal.reader.Readers;
import org.gbalab.ue.internal.reader.RemoteCard;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say which card a command is about. */
final class CardChoice {
    /** The terminal that holds a card which is not the lab's own, unless ue.imei names another. */
    static final String READER_IMEI = "00101000000000";

    @Option(names = "--imsi", description = "This subscriber's simulated card. The IMSI alone does the same.")
    @Nullable
    String imsi;

    @Option(names = "--reader", paramLabel = "NAME", description = "The card in this PC/SC reader, by name or index.")
    @Nullable
    String reader;

    @Option(names = "--modem", paramLabel = "PORT", description = "The card in the modem whose AT port this is.")
    @Nullable
    String modem;

    @Option(
            names = "--remote",
            paramLabel = "HOST:PORT",
            description = "The card that \"card serve --listen\" offers there.")
    @Nullable
    String remote;

    private Optional<Modem> usedModem = Optional.empty();

    boolean isGiven() {
        return Stream.of(imsi, reader, modem, remote).anyMatch(Objects::nonNull);
    }

    /** Empty if the card is not one of this lab's. */
    Optional<Imsi> simulated() {
        if (Stream.of(imsi, reader, modem, remote).filter(Objects::nonNull).count() != 1) {
            throw new BadInputException("name the card with exactly one of --imsi, --reader, --modem and --remote");
        }
        return Optional.ofNullable(imsi).map(Imsi::new);
    }

    /** Takes hold of the card. It and its store are closed with {@code resources}. A modem may need the PIN for that. */
    CardLink open(Main main, PinPad pinPad, Resources resources) {
        return resources.add(simulated()
                .map(own -> resources
                        .add(main.folder().requireExisting().openCards())
                        .insert(own, new Randomness()))
                .orElseGet(() -> connect(main::settings, pinPad)));
    }

    Me insertInto(LabRuntime lab, PinPad pinPad) {
        return simulated()
                .map(own -> lab.ue(own, pinPad))
                .orElseGet(() -> lab.ue(
                        new CardSlot(() -> connect(lab.context()::settings, pinPad), false, pinPad), READER_IMEI));
    }

    private CardLink connect(Supplier<Settings> settings, PinPad pinPad) {
        if (modem != null) {
            usedModem = Optional.of(usedModem.orElseGet(
                    () -> Modem.at(requireNonNull(modem), settings.get().section("ue.modem"))));
            return usedModem.get().connect(pinPad);
        }
        return reader != null ? Readers.connect(reader) : new RemoteCard(HostPort.parse(requireNonNull(remote)));
    }
}

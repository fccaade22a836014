package org.gbalab.cli.internal;

import java.util.Optional;
import org.gbalab.protocol.internal.apdu.Pin;
import org.gbalab.ue.internal.card.PinPad;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options about the card's PIN. */
final class PinChoice {
    @Option(
            names = "--pin",
            arity = "0..1",
            interactive = true,
            description = "Present this PIN, once, if the card needs it. With no value, ask for it.")
    @Nullable
    String pin;

    @Option(names = "--use-last-try", description = "Present the PIN even if a wrong one would block the card.")
    boolean useLastTry;

    PinPad pinPad() {
        return new PinPad(Optional.ofNullable(pin).map(Pin::ofDigits), useLastTry);
    }
}

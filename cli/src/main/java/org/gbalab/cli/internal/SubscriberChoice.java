package org.gbalab.cli.internal;

import static java.util.Objects.requireNonNull;

import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.gba.Imsi;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The subscriber whom a command is about, as an argument or as {@code --imsi}. */
final class SubscriberChoice {
    @Parameters(paramLabel = "IMSI", arity = "0..1")
    @Nullable
    String argument;

    @Option(names = "--imsi", description = "The same as the argument.")
    @Nullable
    String option;

    String text() {
        if ((argument == null) == (option == null)) {
            throw new BadInputException("name one subscriber, by its IMSI");
        }
        return argument != null ? argument : requireNonNull(option);
    }

    Imsi imsi() {
        return new Imsi(text());
    }
}

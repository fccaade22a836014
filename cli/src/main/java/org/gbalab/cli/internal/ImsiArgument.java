package org.gbalab.cli.internal;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Lets a bare IMSI stand for {@code --imsi}, in every command that has that option. */
final class ImsiArgument {
    private static final String OPTION = "--imsi";
    private static final Pattern IMSI = Pattern.compile("[0-9]{6,15}");

    private ImsiArgument() {}

    /** The same arguments, with the option's name before the first IMSI that is no option's value and no file's name. */
    static String[] spellOut(CommandSpec root, String... arguments) {
        if (Stream.of(arguments).anyMatch(argument -> argument.equals(OPTION) || argument.startsWith(OPTION + "="))) {
            return arguments;
        }
        CommandSpec command = root;
        for (int i = 0; i < arguments.length && !arguments[i].equals("--"); i++) {
            String argument = arguments[i];
            OptionSpec option = argument.startsWith("-") ? command.optionsMap().get(argument) : null;
            if (command.subcommands().containsKey(argument)) {
                command = requireNonNull(command.subcommands().get(argument)).getCommandSpec();
            } else if (option != null) {
                i += hasValue(option, i + 1 < arguments.length ? arguments[i + 1] : "") ? 1 : 0;
            } else if (command.optionsMap().containsKey(OPTION)
                    && IMSI.matcher(argument).matches()
                    && !Files.exists(Path.of(argument))) {
                String[] spelt = arguments.clone();
                spelt[i] = OPTION + "=" + argument;
                return spelt;
            }
        }
        return arguments;
    }

    private static boolean hasValue(OptionSpec option, String next) {
        return option.arity().min() > 0 || (option.arity().max() > 0 && !next.startsWith("-"));
    }
}

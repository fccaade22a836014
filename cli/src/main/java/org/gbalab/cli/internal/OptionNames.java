package org.gbalab.cli.internal;

import java.util.List;
import java.util.stream.Stream;
import org.gbalab.protocol.internal.Text;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** The lab's errors start with the field that is wrong, such as {@code macHash}. This puts the option that the user typed in its place. */
final class OptionNames {
    private static final String CARD = "the card: ";

    private OptionNames() {}

    static String inError(String message, ParseResult parsed) {
        ParseResult command = parsed;
        while (command.hasSubcommand()) {
            command = command.subcommand();
        }
        boolean ofTheCard = message.startsWith(CARD);
        String rest = ofTheCard ? message.substring(CARD.length()) : message;
        String field = rest.substring(0, Math.max(0, rest.indexOf(": ")));
        Stream<String> fields = ofTheCard ? Stream.of(Text.camelCase("card-" + field), field) : Stream.of(field);
        List<OptionSpec> given = List.copyOf(command.matchedOptionsSet());
        return fields.flatMap(
                        name -> given.stream().filter(option -> fieldOf(option).equals(name)))
                .findFirst()
                .map(option -> asTyped(option, parsed.originalArgs()) + rest.substring(field.length()))
                .orElse(message);
    }

    /** {@code --mac-hash} is {@code macHash}. */
    static String fieldOf(OptionSpec option) {
        return Text.camelCase(option.names()[0].replaceFirst("^-+", ""));
    }

    private static String asTyped(OptionSpec option, List<String> arguments) {
        return arguments.stream()
                .map(argument -> argument.split("=", 2)[0])
                .filter(List.of(option.names())::contains)
                .findFirst()
                .orElse(option.names()[0]);
    }
}

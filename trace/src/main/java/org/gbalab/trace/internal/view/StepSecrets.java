package org.gbalab.trace.internal.view;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gbalab.protocol.Octets;
import org.gbalab.trace.internal.TraceEvent;

/** Takes secrets out of the text of steps and failures. No decoder marks them there, so this goes by their looks. */
final class StepSecrets {
    /** But for the name of a diagnosis, as in {@code "akav2-password" and says}. */
    private static final Pattern NAMES_A_CODE =
            Pattern.compile("(?i)\\b(pin|puk|adm|password)[s\\d]?\\b(?!\" and says)");
    /** A value in quotes, or a word with four digits in a row. */
    private static final Pattern CODE = Pattern.compile("\"([^\"]+)\"|\\b(\\w*\\d{4}\\w*)");
    /** As in a card's profile. */
    private static final Pattern ASSIGNED = Pattern.compile("^\\s*=\\s*([^\\s,\"]+)");
    /** As a command carries it: eight octets, of digits in ASCII and then FF (TS 102 221 9.5.1). */
    private static final Pattern CODED_PIN = Pattern.compile("(?i)(?:3\\d){4}(?:3\\d|ff){0,3}ff");
    /** Eight octets or more. Up to 20 decimal digits are an identity. */
    private static final Pattern KEY = Pattern.compile("\\b(?!\\d{1,20}\\b)\\p{XDigit}{16,}\\b");

    private final List<Pattern> hidden;

    /** A code that one step gives is hidden in every text, since a failure may repeat it. */
    StepSecrets(List<String> steps, boolean showKeys) {
        hidden = Stream.of(
                        showKeys ? Stream.<Pattern>empty() : Stream.of(KEY),
                        Stream.of(CODED_PIN),
                        steps.stream().flatMap(StepSecrets::codesIn).distinct().map(StepSecrets::spellings))
                .flatMap(patterns -> patterns)
                .toList();
    }

    String hideIn(String text) {
        String safe = text;
        for (Pattern secret : hidden) {
            safe = secret.matcher(safe).replaceAll(TraceEvent.HIDDEN);
        }
        return safe;
    }

    /** What follows the name of a code in the same step. The name may itself be in quotes, as that of a setting is. */
    private static Stream<String> codesIn(String step) {
        Matcher name = NAMES_A_CODE.matcher(step);
        if (!name.find()) {
            return Stream.empty();
        }
        String before = step.substring(0, name.start());
        String after = step.substring(name.end());
        boolean quoted = before.chars().filter(c -> c == '"').count() % 2 == 1;
        Stream<String> assigned = ASSIGNED.matcher(after).results().map(value -> value.group(1));
        return Stream.concat(
                assigned,
                CODE.matcher(quoted ? after.replaceFirst("\"", " ") : after)
                        .results()
                        .map(code -> code.group(code.group(1) == null ? 2 : 1)));
    }

    private static Pattern spellings(String code) {
        return Pattern.compile("(?<!\\w)" + Pattern.quote(code) + "(?!\\w)"
                + (code.length() < 4 ? "" : "|(?i:" + Octets.utf8(code).toHex() + ")"));
    }
}

package org.gbalab.protocol.internal;

import static java.util.stream.Collectors.joining;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.gbalab.protocol.BadInputException;

/** Text that came from a user or a peer. */
public final class Text {
    private static final Pattern WHITE_SPACE = Pattern.compile("\\s+");

    private static final Pattern NUMBER = Pattern.compile("[0-9]{1,18}");

    private static final Pattern DURATION =
            Pattern.compile("0*([0-9]{1,12}) ?(|s|secs?|seconds?|m|mins?|minutes?|h|hours?|d|days?)");

    private Text() {}

    /** Replaces control characters, so that the text cannot forge a log line or steer a terminal. */
    public static String printable(String text) {
        StringBuilder safe = new StringBuilder(text.length());
        text.codePoints()
                .forEach(c -> safe.appendCodePoint(
                        Character.isISOControl(c) || Character.getType(c) == Character.FORMAT ? '?' : c));
        return safe.toString();
    }

    /** The text as an error message may repeat it: printable, short, and in quotes. */
    public static String quote(String text) {
        return '"' + printable(shorten(text, 100)) + '"';
    }

    public static String shorten(String text, int limit) {
        return text.length() <= limit ? text : text.substring(0, limit - 3) + "...";
    }

    public static String lower(String text) {
        return text.toLowerCase(Locale.ROOT);
    }

    /** The parts between separators, stripped, without the empty ones. */
    public static List<String> split(String text, char separator) {
        List<String> parts = new ArrayList<>();
        for (int from = 0; from <= text.length(); ) {
            int found = text.indexOf(separator, from);
            int to = found < 0 ? text.length() : found;
            String part = text.substring(from, to).strip();
            if (!part.isEmpty()) {
                parts.add(part);
            }
            from = to + 1;
        }
        return Collections.unmodifiableList(parts);
    }

    public static List<String> words(String text) {
        return WHITE_SPACE.splitAsStream(text).filter(word -> !word.isEmpty()).toList();
    }

    /** How users write an enum constant: {@code KEY_CENTER} is {@code key-center}. */
    public static String label(Enum<?> constant) {
        return lower(constant.name()).replace('_', '-');
    }

    /** The field that an option stands for: {@code mac-hash} is {@code macHash}. */
    public static String camelCase(String option) {
        return Pattern.compile("-(.)")
                .matcher(option)
                .replaceAll(match -> Matcher.quoteReplacement(match.group(1).toUpperCase(Locale.ROOT)));
    }

    /** The constant with this {@link #label}, in any letter case and with or without hyphens. */
    public static <E extends Enum<E>> E choice(Class<E> type, String text) {
        return choice(List.of(type.getEnumConstants()), Text::label, text);
    }

    /** The one that prints so, read as leniently. */
    public static <T> T choice(List<T> candidates, String text) {
        return choice(candidates, String::valueOf, text);
    }

    private static <T> T choice(List<T> candidates, Function<T, String> name, String text) {
        String wanted = bare(text);
        for (T candidate : candidates) {
            if (bare(name.apply(candidate)).equals(wanted)) {
                return candidate;
            }
        }
        throw new BadInputException(
                quote(text) + " is not one of " + candidates.stream().map(name).collect(joining(", ")));
    }

    private static String bare(String name) {
        return lower(name.strip()).replace("-", "").replace("_", "");
    }

    public static int integer(String text, int min, int max) {
        return (int) number(text, min, max);
    }

    /** Whole seconds, or a number with one of the units s, m, h and d. */
    public static Duration duration(String text, long minSeconds, long maxSeconds) {
        Matcher parts = DURATION.matcher(lower(text.strip()));
        long seconds = parts.matches()
                ? Long.parseLong(parts.group(1)) * unit(parts.group(2)).toSeconds()
                : -1;
        if (seconds < minSeconds || seconds > maxSeconds) {
            throw new BadInputException(quote(text) + " is not a time such as 600 or 10m, from " + minSeconds + " to "
                    + maxSeconds + " seconds");
        }
        return Duration.ofSeconds(seconds);
    }

    private static Duration unit(String name) {
        return switch (name.isEmpty() ? 's' : name.charAt(0)) {
            case 'm' -> Duration.ofMinutes(1);
            case 'h' -> Duration.ofHours(1);
            case 'd' -> Duration.ofDays(1);
            default -> Duration.ofSeconds(1);
        };
    }

    public static long number(String text, long min, long max) {
        String digits = text.strip();
        if (!NUMBER.matcher(digits).matches() || Long.parseLong(digits) < min || Long.parseLong(digits) > max) {
            throw new BadInputException(quote(text) + " is not a whole number from " + min + " to " + max);
        }
        return Long.parseLong(digits);
    }

    /** The candidate that takes the fewest edits to reach. */
    public static Optional<String> nearest(String text, Collection<String> candidates) {
        return candidates.stream().sorted().min(Comparator.comparingInt(candidate -> editDistance(text, candidate)));
    }

    private static int editDistance(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int substitution = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(substitution, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[b.length()];
    }
}

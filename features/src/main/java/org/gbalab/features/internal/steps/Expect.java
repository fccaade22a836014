package org.gbalab.features.internal.steps;

import static java.util.stream.Collectors.joining;

import java.time.Duration;
import java.util.List;

/** The checks of the steps. Each failure is a sentence about the lab, and none holds a key. */
final class Expect {
    private Expect() {}

    static void that(boolean holds, String otherwise) {
        if (!holds) {
            throw new AssertionError(otherwise);
        }
    }

    /** Fails as in "the registrar answered 200, not 403", where {@code subject} is "the registrar answered". */
    static void equal(String subject, Object actual, Object expected) {
        that(actual.equals(expected), subject + " " + text(actual) + ", not " + text(expected));
    }

    /** As in "2 contacts". */
    static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }

    private static String text(Object value) {
        if (value instanceof Duration time) {
            return count(time.toSeconds(), "second");
        }
        if (value instanceof List<?> list) {
            return list.isEmpty()
                    ? "none"
                    : '"' + list.stream().map(String::valueOf).collect(joining(", ")) + '"';
        }
        return value.toString();
    }
}

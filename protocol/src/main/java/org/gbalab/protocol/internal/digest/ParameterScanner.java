package org.gbalab.protocol.internal.digest;

import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gbalab.protocol.internal.http.Headers;
import org.jspecify.annotations.Nullable;

/** Reads {@code name=token} and {@code name="quoted"}, with commas between them, for as long as they go on (RFC 7235 2.1). */
final class ParameterScanner {
    private static final Pattern SCHEME =
            Pattern.compile("[\\s,]*+([\\w.+-]++)(?:\\s*+(?=,|$)|\\s++[\\w.~+/-]++=*+\\s*+(?=,|$)|\\s++(?!=))");

    private final String text;
    private final boolean hasEscapes;
    private int done;
    private int at;

    ParameterScanner(String text) {
        this.text = text;
        hasEscapes = text.indexOf('\\') >= 0;
    }

    /** What follows the last whole parameter. */
    String rest() {
        return text.substring(done);
    }

    /** The scheme that starts a challenge here, if one does. Its token68 is passed over. */
    Optional<String> scheme() {
        if (done == text.length()) {
            return Optional.empty();
        }
        Matcher scheme = SCHEME.matcher(text).region(done, text.length());
        if (!scheme.lookingAt()) {
            return Optional.empty();
        }
        done = scheme.end();
        at = done;
        return Optional.of(scheme.group(1));
    }

    Map.@Nullable Entry<String, String> next() {
        while (isBlank() || is(',')) {
            at++;
        }
        int start = at;
        while (at < text.length() && Headers.isOfToken(text.charAt(at))) {
            at++;
        }
        String name = text.substring(start, at);
        skipBlanks();
        if (name.isEmpty() || !is('=')) {
            return null;
        }
        at++;
        skipBlanks();
        String value = is('"') ? quoted() : token();
        skipBlanks();
        if (value == null || (at < text.length() && !is(','))) {
            return null;
        }
        done = at;
        return Map.entry(name, value);
    }

    private String token() {
        int start = at;
        while (at < text.length() && !isBlank() && !is(',') && !is('"')) {
            at++;
        }
        return text.substring(start, at);
    }

    /** Null if the quotes do not close. */
    private @Nullable String quoted() {
        int end = text.indexOf('"', at + 1);
        if (end >= 0 && !hasEscapes) {
            String plain = text.substring(at + 1, end);
            at = end + 1;
            return plain;
        }
        String value = "";
        for (int start = ++at; at < text.length(); at++) {
            if (is('"')) {
                return value.concat(text.substring(start, at++));
            }
            if (is('\\')) {
                value = value.concat(text.substring(start, at));
                start = ++at;
            }
        }
        return null;
    }

    private void skipBlanks() {
        while (isBlank()) {
            at++;
        }
    }

    private boolean isBlank() {
        return at < text.length() && text.charAt(at) <= ' ';
    }

    private boolean is(char c) {
        return at < text.length() && text.charAt(at) == c;
    }
}

package org.gbalab.protocol.internal.digest;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads {@code name=token} and {@code name="quoted"}, with commas between them, for as long as they go on (RFC 7235 2.1). */
final class ParameterScanner {
    private final String text;
    private int done;
    private int at;

    ParameterScanner(String text) {
        this.text = text;
    }

    /** What follows the last whole parameter. */
    String rest() {
        return text.substring(done);
    }

    Map.@Nullable Entry<String, String> next() {
        while (isBlank() || is(',')) {
            at++;
        }
        int start = at;
        while (is('_')
                || is('*')
                || is('-')
                || (at < text.length() && text.charAt(at) < 0x80 && Character.isLetterOrDigit(text.charAt(at)))) {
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

package org.gbalab.uicc.internal;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.Map;
import org.gbalab.uicc.internal.memory.CardMemory;
import org.gbalab.uicc.internal.memory.Directory;
import org.gbalab.uicc.internal.memory.PinState;
import org.gbalab.uicc.internal.memory.StoredFile;

/** Carries the difference between two new cards over to a used one. */
record Reprogramming(CardMemory before, CardMemory after) {
    /** A PIN or an SQN that is named is set even if the order had it, since use may have changed it. */
    CardMemory applyTo(CardMemory used, boolean setsPin, boolean setsSqn) {
        Map<Directory, Map<Integer, StoredFile>> files = new LinkedHashMap<>();
        after.files()
                .forEach((directory, made) -> files.put(
                        directory,
                        merge(
                                before.files().getOrDefault(directory, Map.of()),
                                made,
                                used.files().getOrDefault(directory, Map.of()))));
        Map<Integer, PinState> pins = merge(before.pins(), after.pins(), used.pins());
        int pin1 = after.options().pinReference();
        if (setsPin) {
            pins.put(pin1, requireNonNull(after.pins().get(pin1)));
        }
        boolean sameSecrets = before.fixed().algorithm().equals(after.fixed().algorithm());
        return new CardMemory(
                after.fixed(),
                setsSqn || !before.sqns().equals(after.sqns()) ? after.sqns() : used.sqns(),
                pins,
                files,
                sameSecrets ? used.keys() : Map.of(),
                used.recentAids());
    }

    private static <T> Map<Integer, T> merge(Map<Integer, T> old, Map<Integer, T> wanted, Map<Integer, T> used) {
        Map<Integer, T> merged = new LinkedHashMap<>();
        wanted.forEach(
                (key, value) -> merged.put(key, value.equals(old.get(key)) ? used.getOrDefault(key, value) : value));
        return merged;
    }
}

package org.gbalab.actors.internal;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.gbalab.protocol.BadInputException;

/** Which settings this process has read, in any of its labs. */
public final class SettingsInUse {
    private static final Set<String> READ = ConcurrentHashMap.newKeySet();

    private SettingsInUse() {}

    static void add(String setting) {
        if (!READ.contains(setting)) {
            READ.add(setting);
        }
    }

    /** Whether one of the overrides was read, or has shaped a default that was. */
    public static boolean dependOn(String setting, Map<String, String> overrides) {
        if (READ.contains(setting)) {
            return true;
        }
        SettingLayers with = SettingLayers.OF_DEFAULTS;
        SettingLayers without = SettingLayers.OF_DEFAULTS;
        try {
            for (Map.Entry<String, String> override : overrides.entrySet()) {
                with = with.plus(override.getKey(), override.getValue());
                without = override.getKey().equals(setting)
                        ? without
                        : without.plus(override.getKey(), override.getValue());
            }
            return with.resolve().differencesFrom(without.resolve()).anyMatch(READ::contains);
        } catch (BadInputException e) {
            // A command that had read the settings would have refused them.
            return false;
        }
    }
}

package org.gbalab.lab.internal;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.gbalab.actors.internal.Settings;
import org.gbalab.protocol.internal.Text;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Settings in environment variables: {@code bsf.key-lifetime} is {@code GBALAB_BSF_KEY_LIFETIME}. */
public final class Environment {
    private static final Logger LOG = LoggerFactory.getLogger(Environment.class);
    private static final String PREFIX = "GBALAB_";
    private static final Set<String> NOT_SETTINGS = Set.of("GBALAB_DIR", "GBALAB_JAVA_OPTS");

    private Environment() {}

    static String variable(String setting) {
        return PREFIX + setting.toUpperCase(Locale.ROOT).replaceAll("[.-]", "_");
    }

    /** A variable that names no setting draws only a warning, since other programs put theirs there too. */
    public static Map<String, String> settings(Map<String, String> environment) {
        Set<String> ours = environment.keySet().stream()
                .filter(name -> name.startsWith(PREFIX) && !NOT_SETTINGS.contains(name))
                .collect(Collectors.toCollection(TreeSet::new));
        Map<String, String> known = ours.isEmpty()
                ? Map.of()
                : Settings.defaults().entrySet().stream()
                        .map(Map.Entry::getKey)
                        .collect(Collectors.toMap(Environment::variable, Function.identity()));
        Map<String, String> settings = new LinkedHashMap<>();
        for (String name : ours) {
            String setting = known.get(name);
            if (setting == null) {
                LOG.warn(
                        "The variable {} names no setting; did you mean {}?",
                        name,
                        Text.nearest(name, known.keySet()).orElseThrow());
            } else {
                // A file of variables that was saved on Windows leaves a CR on each.
                settings.put(setting, requireNonNull(environment.get(name)).strip());
            }
        }
        return settings;
    }
}

package org.gbalab.actors.internal;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigValueFactory;
import com.typesafe.config.ConfigValueType;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.internal.subscriber.Plmn;

/**
 * The defaults, with what a user has set on top of them. Some defaults refer to other settings, as {@code auc.peers} does to
 * {@code bsf.name}. Those references are followed last, so that they see the user's values.
 */
public final class SettingLayers {
    /** A reference.conf has the settings under this key, and a user writes them without it. */
    private static final String PREFIX = "gbalab";

    /** What the defaults know of the setting {@code plmn}. */
    private static final String PLMN_LABELS = "gbalab-plmn-labels";

    private static final Config DEFAULTS = Settings.defaults();
    private static final Config PREFIXED_NAMES = prefixedNames();

    public static final SettingLayers OF_DEFAULTS = new SettingLayers(unresolvedDefaults());

    private final Config layers;

    private SettingLayers(Config layers) {
        this.layers = layers;
    }

    private static Config unresolvedDefaults() {
        Config all = ConfigFactory.systemProperties()
                .withFallback(ConfigFactory.defaultReferenceUnresolved(SettingLayers.class.getClassLoader()));
        return ((ConfigObject) requireNonNull(all.root().get(PREFIX))).toConfig();
    }

    /** Leads each reference of the defaults, such as {@code ${gbalab.bsf.name}}, to the user's {@code bsf.name}. */
    private static Config prefixedNames() {
        return ConfigFactory.parseString(DEFAULTS.entrySet().stream()
                .map(setting -> PREFIX + "." + setting.getKey() + " = ${?" + setting.getKey() + "}")
                .collect(joining("\n")));
    }

    /** Adds the content of a file. {@code origin} names it in errors. */
    public SettingLayers plusHocon(String text, String origin) {
        Config added = Settings.parseUnresolved(text, origin);
        if (added.root().containsKey(PREFIX)) {
            throw new BadInputException(origin + ": write the settings without \"" + PREFIX + ".\" before them");
        }
        return new SettingLayers(added.withFallback(layers));
    }

    /** A value is plain text, so that an address needs no quotes. Only a list of sections needs HOCON. */
    public SettingLayers plus(String key, String value) {
        boolean isList = DEFAULTS.getValue(Settings.requireKnown(key, DEFAULTS, other -> false))
                        .valueType()
                == ConfigValueType.LIST;
        if (isList && value.startsWith("[") && (value.contains("{") || value.matches("\\[\\s*]"))) {
            return plusHocon(key + " = " + value, "the value of " + key);
        }
        return new SettingLayers(ConfigValueFactory.fromAnyRef(value.replaceAll("^\"(.*)\"$", "$1"))
                .atPath(key)
                .withFallback(layers));
    }

    public Settings resolve() {
        Settings asInTheTestNetwork = resolveFor(Plmn.TEST);
        Plmn plmn = asInTheTestNetwork.plmn();
        return plmn.equals(Plmn.TEST) ? asInTheTestNetwork : resolveFor(plmn);
    }

    private Settings resolveFor(Plmn plmn) {
        Config helpers = PREFIXED_NAMES.withValue(PLMN_LABELS, ConfigValueFactory.fromAnyRef(plmn.labels()));
        Config resolved = Settings.resolve(helpers.withFallback(layers))
                .withoutPath(PREFIX)
                .withoutPath(PLMN_LABELS);
        return new Settings(Settings.requireKnown(resolved, DEFAULTS, key -> false));
    }
}

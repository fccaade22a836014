package org.gbalab.actors.internal;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigIncludeContext;
import com.typesafe.config.ConfigIncluder;
import com.typesafe.config.ConfigIncluderClasspath;
import com.typesafe.config.ConfigIncluderFile;
import com.typesafe.config.ConfigIncluderURL;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigResolveOptions;
import com.typesafe.config.ConfigValueFactory;
import com.typesafe.config.ConfigValueType;
import java.io.File;
import java.net.URL;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.gba.KeyPolicy;
import org.gbalab.protocol.internal.subscriber.Plmn;

/** One section of the lab's settings. A bad value is refused with the setting's full name. */
public final class Settings {
    private static final Duration LONGEST = Duration.ofDays(3650);
    private static final Pattern STARTS_WITH_IPV6 = Pattern.compile("\\[\\p{XDigit}*:\\p{XDigit}*:[\\p{XDigit}:.]*]");

    private final Config config;
    private final String prefix;

    public Settings(Config config) {
        this(config, "");
    }

    private Settings(Config config, String prefix) {
        this.config = config;
        this.prefix = prefix;
    }

    /** The values that the modules on the class path declare. */
    public static Config defaults() {
        return ConfigFactory.defaultReference(Settings.class.getClassLoader()).getConfig("gbalab");
    }

    /** Reads HOCON that a user wrote, over the given defaults. A key that the defaults lack is refused, unless it is in one of the {@code open} sections. */
    public static Config parse(String text, String origin, Config defaults, Predicate<String> open) {
        return requireKnown(resolve(parseUnresolved(text, origin).withFallback(defaults)), defaults, open);
    }

    /** HOCON that a user wrote, with its references to other settings still open. */
    static Config parseUnresolved(String text, String origin) {
        return explaining(() -> ConfigFactory.parseString(
                text, ConfigParseOptions.defaults().setOriginDescription(origin).setIncluder(new NoIncludes())));
    }

    static Config resolve(Config config) {
        return explaining(() -> config.resolve(ConfigResolveOptions.noSystem()));
    }

    static Config requireKnown(Config config, Config defaults, Predicate<String> open) {
        config.entrySet().stream()
                .filter(entry -> !defaults.hasPath(entry.getKey())
                        || defaults.getValue(entry.getKey()).valueType() == ConfigValueType.OBJECT)
                .forEach(entry -> BadInputException.within(
                        entry.getValue().origin().description(), () -> requireKnown(entry.getKey(), defaults, open)));
        return config;
    }

    private static Config explaining(Supplier<Config> work) {
        try {
            return work.get();
        } catch (ConfigException e) {
            throw new BadInputException(
                    Text.printable(String.valueOf(e.getMessage()).replaceFirst("(?s) \\(if you intended.*", "")), e);
        }
    }

    /** Returns {@code key} if it is a setting. */
    public static String requireKnown(String key, Config defaults, Predicate<String> open) {
        Set<String> known = defaults.entrySet().stream().map(Map.Entry::getKey).collect(Collectors.toSet());
        if (!known.contains(key) && !open.test(key)) {
            throw unknown("", key, known);
        }
        return key;
    }

    /** The settings that have another value there. */
    Stream<String> differencesFrom(Settings other) {
        return config.entrySet().stream()
                .filter(setting -> !setting.getValue().equals(other.config.getValue(setting.getKey())))
                .map(Map.Entry::getKey);
    }

    public Settings with(String key, String value) {
        return new Settings(config.withValue(key, ConfigValueFactory.fromAnyRef(value)), prefix);
    }

    /** The lab's home network. */
    public Plmn plmn() {
        return read("plmn", Plmn::parse);
    }

    public Settings section(String key) {
        return new Settings(get(key, "a section in braces", config::getConfig), prefix + key + ".");
    }

    /** The objects of a list. Each may have the given keys, and no others. */
    public List<Settings> sections(String key, Set<String> allowed) {
        List<? extends Config> items = get(key, "a list of sections in braces", config::getConfigList);
        return IntStream.range(0, items.size())
                .mapToObj(i -> new Settings(items.get(i), prefix + key + "[" + (i + 1) + "].").requireOnly(allowed))
                .toList();
    }

    public Settings requireOnly(Set<String> allowed) {
        for (String key : keys()) {
            if (!allowed.contains(key)) {
                throw unknown(prefix, key, allowed);
            }
        }
        return this;
    }

    private static BadInputException unknown(String prefix, String key, Collection<String> known) {
        return new BadInputException("there is no setting " + Text.quote(prefix + key)
                + Text.nearest(key, known)
                        .map(nearest -> "; did you mean " + prefix + nearest + "?")
                        .orElse(""));
    }

    public Set<String> keys() {
        return new TreeSet<>(config.root().keySet());
    }

    public boolean has(String key) {
        return config.hasPath(key);
    }

    /** Reads this whole section as text. A list becomes its values with commas between them, as {@link Fields#list} reads it. */
    public <T> T asFields(Function<Fields, T> reader) {
        Fields fields = new Fields(keys().stream().collect(Collectors.toMap(Function.identity(), this::asField)));
        return BadInputException.within("setting " + prefix.replaceFirst("\\.$", ""), () -> reader.apply(fields));
    }

    private String asField(String key) {
        if (!has(key) || config.getValue(key).valueType() != ConfigValueType.LIST) {
            return text(key);
        }
        return String.join(",", list(key, item -> {
            if (item.contains(",")) {
                throw new BadInputException(Text.quote(item) + " holds a comma; give each value by itself");
            }
            return item;
        }));
    }

    /** Reads the lists {@code allow} and {@code deny} of this section. */
    public KeyPolicy asKeyPolicy() {
        return new KeyPolicy(rules("allow"), rules("deny"));
    }

    private List<KeyPolicy.Rule> rules(String key) {
        return sections(key, KeyPolicy.Rule.NAMES).stream()
                .map(rule -> rule.asFields(KeyPolicy.Rule::read))
                .toList();
    }

    public String text(String key) {
        return get(key, "text", config::getString);
    }

    public <T> T read(String key, Function<String, T> reader) {
        return get(key, "text", path -> reader.apply(config.getString(path)));
    }

    /** Empty when the setting is absent or {@code ""}. */
    public <T> Optional<T> optional(String key, Function<String, T> reader) {
        return has(key) && !text(key).isEmpty() ? Optional.of(read(key, reader)) : Optional.empty();
    }

    /** A list, or text that holds one: values with commas between them, in brackets or not. Empty when the setting is absent. */
    public <T> List<T> list(String key, Function<String, T> reader) {
        if (!has(key)) {
            return List.of();
        }
        return get(
                key,
                "a list",
                path -> (config.getValue(path).valueType() == ConfigValueType.LIST
                                ? config.getStringList(path)
                                : items(config.getString(path)))
                        .stream().map(reader).toList());
    }

    /** An IPv6 address has brackets of its own, so only a pair around the whole text, and not around an address, marks a list. */
    private static List<String> items(String text) {
        String whole = text.strip();
        boolean bracketed = whole.startsWith("[")
                && whole.endsWith("]")
                && !STARTS_WITH_IPV6.matcher(whole).lookingAt();
        return bracketed
                ? Text.split(whole.substring(1, whole.length() - 1), ',').stream()
                        .map(item -> item.replaceAll("^\"(.*)\"$", "$1"))
                        .toList()
                : Text.split(whole, ',');
    }

    public List<String> texts(String key) {
        return list(key, Function.identity());
    }

    public <E extends Enum<E>> E choice(String key, Class<E> type) {
        return read(key, text -> Text.choice(type, text));
    }

    public boolean flag(String key) {
        return get(key, "true or false", config::getBoolean);
    }

    public int integer(String key, int min, int max) {
        return read(key, text -> Text.integer(text, min, max));
    }

    /** A bare number is refused, since HOCON would take it for milliseconds. */
    public Duration duration(String key) {
        return get(key, "a duration such as 30s or 1h", path -> {
            Duration duration = config.getDuration(path);
            if (config.getString(path).matches("[0-9.\\s]+")
                    || duration.toMillis() < 1
                    || duration.compareTo(LONGEST) > 0) {
                throw new BadInputException("it must have a unit, as in 30s or 1h, and be from 1ms to 3650d");
            }
            return duration;
        });
    }

    private <T> T get(String key, String expected, Function<String, T> getter) {
        SettingsInUse.add(prefix + key);
        try {
            return BadInputException.within("setting " + prefix + key, () -> getter.apply(key));
        } catch (ConfigException.Missing e) {
            throw new BadInputException("setting " + prefix + key + " is missing", e);
        } catch (ConfigException e) {
            throw new BadInputException("setting " + prefix + key + " must be " + expected, e);
        }
    }

    /** HOCON's {@code include} would read other files, or fetch URLs. */
    private static final class NoIncludes
            implements ConfigIncluder, ConfigIncluderFile, ConfigIncluderURL, ConfigIncluderClasspath {
        @Override
        public ConfigIncluder withFallback(ConfigIncluder fallback) {
            return this;
        }

        @Override
        public ConfigObject include(ConfigIncludeContext context, String what) {
            throw new BadInputException("include is not supported; paste the settings of " + Text.quote(what) + " in");
        }

        @Override
        public ConfigObject includeFile(ConfigIncludeContext context, File what) {
            return include(context, what.toString());
        }

        @Override
        public ConfigObject includeURL(ConfigIncludeContext context, URL what) {
            return include(context, what.toString());
        }

        @Override
        public ConfigObject includeResources(ConfigIncludeContext context, String what) {
            return include(context, what);
        }
    }
}

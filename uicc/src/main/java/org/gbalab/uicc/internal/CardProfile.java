package org.gbalab.uicc.internal;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigRenderOptions;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.gbalab.actors.internal.Settings;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.Text;
import org.gbalab.store.internal.TextFiles;
import org.gbalab.uicc.internal.memory.CardMemory;
import org.jspecify.annotations.Nullable;

/** A kind of card: which applications, services and files it has, and how it behaves. */
public final class CardProfile {
    public static final String DEFAULT = "latest";
    public static final List<String> BUILT_IN = List.of(DEFAULT, "rel5", "rel6", "rel8", "usim-only", "sysmo-sja5");

    private static final Pattern FILE_SETTING = Pattern.compile("[\\w-]+\\.(files|sizes)\\.[\\w-]+");

    private final Config config;
    private @Nullable Personaliser personaliser;

    private CardProfile(Config config) {
        this.config = config;
    }

    /** Every value, so that a stored card does not change when a built-in profile does. This is a stored format. */
    public String snapshot() {
        return config.root().render(ConfigRenderOptions.concise());
    }

    static CardProfile ofSnapshot(String snapshot) {
        return new CardProfile(ConfigFactory.parseString(snapshot));
    }

    public static CardProfile builtIn(String name) {
        return new CardProfile(builtInConfig(name));
    }

    /** The one that the field {@code profileText} holds, or else the built-in one that {@code profile} names. */
    public static CardProfile of(Fields options) {
        Optional<String> name = options.optional("profile", Function.identity());
        return options.optional("profileText", Function.identity())
                .map(text -> parse(text, name.orElse("the card profile")))
                .orElseGet(() -> builtIn(name.orElse(DEFAULT)));
    }

    /** A user's profile, which holds only what differs from its {@code base}. */
    public static CardProfile parse(String text, String origin) {
        String base = new Settings(over(builtInConfig(DEFAULT), text, origin)).text("base");
        return new CardProfile(over(builtInConfig(base), text, origin));
    }

    /** A built-in profile in full, with its comments, as a file to start from. */
    public static String text(String name) {
        return resource("common").replace("base = " + DEFAULT, "base = " + name) + "\n"
                + resource(requireBuiltIn(name));
    }

    /** The memory of a new card. */
    public CardMemory personalise(CardOrder order) {
        return personaliser().memory(order);
    }

    /** Whether its cards offer GBA_U in any application, when they are ordered with it. */
    public boolean offersGbaU() {
        return personaliser().offersGbaU();
    }

    private synchronized Personaliser personaliser() {
        if (personaliser == null) {
            personaliser = new Personaliser(new Settings(config));
        }
        return personaliser;
    }

    private static Config builtInConfig(String name) {
        return ConfigFactory.parseString(text(name)).resolve();
    }

    private static Config over(Config base, String text, String origin) {
        return Settings.parse(text, origin, base, FILE_SETTING.asMatchPredicate());
    }

    private static String requireBuiltIn(String name) {
        if (!BUILT_IN.contains(name)) {
            throw new BadInputException("there is no card profile " + Text.quote(name) + "; the built-in ones are "
                    + String.join(", ", BUILT_IN));
        }
        return name;
    }

    private static String resource(String name) {
        return TextFiles.resource(CardProfile.class, "profiles/" + name + ".conf")
                .orElseThrow();
    }
}

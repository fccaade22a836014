package org.gbalab.cli.internal;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.security.Security;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.gbalab.actors.internal.Futures;
import org.gbalab.actors.internal.Settings;
import org.gbalab.actors.internal.SettingsInUse;
import org.gbalab.lab.internal.Environment;
import org.gbalab.lab.internal.LabFolder;
import org.gbalab.lab.internal.LabSettings;
import org.gbalab.lab.internal.Nodes;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.internal.Text;
import org.gbalab.store.internal.Json;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The entry point, and the options that every command takes. */
@Command(
        name = "gbalab",
        description = "A lab for 3GPP GBA and IMS authentication.",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        scope = ScopeType.INHERIT,
        sortOptions = false,
        abbreviateSynopsis = true,
        usageHelpWidth = 100,
        subcommands = {
            DemoCommand.class,
            InitCommand.class,
            UpCommand.class,
            StatusCommand.class,
            DnsCommand.class,
            SubscriberCommands.class,
            UeCommands.class,
            CardCommands.class,
            RunCommand.class,
            LoadCommand.class,
            CalcCommands.class,
            CompletionCommand.class
        })
public final class Main {
    static final int DONE = 0;
    static final int FAILED = 1;
    static final int BAD_INPUT = 2;

    @Option(
            names = "--dir",
            paramLabel = "DIR",
            scope = ScopeType.INHERIT,
            order = 900,
            description = "The lab folder (default: GBALAB_DIR, or else lab-data).")
    private Path dir = Path.of(requireNonNullElse(System.getenv("GBALAB_DIR"), "lab-data"));

    @Option(
            names = "--json",
            scope = ScopeType.INHERIT,
            order = 902,
            description = "Print one JSON document; everything else goes to standard error.")
    private boolean json;

    @Option(
            names = "--show-keys",
            scope = ScopeType.INHERIT,
            order = 903,
            description = "Show keys. PINs are never shown.")
    private boolean showKeys;

    private final Map<String, String> overrides = new LinkedHashMap<>(Environment.settings(System.getenv()));

    /** Those of the overrides that came from {@code --set}. The environment is meant for every command. */
    private final Set<String> typed = new LinkedHashSet<>();

    private boolean brokeOff;

    /** A method, so that values given before and after the command's name add up. */
    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            scope = ScopeType.INHERIT,
            order = 901,
            description = "Override one setting.")
    void set(@Nullable Map<String, String> settings) {
        Map<String, String> given = requireNonNullElse(settings, Map.of());
        overrides.putAll(given);
        typed.addAll(given.keySet());
    }

    public static void main(String[] arguments) {

        UnsafeWarning.silence();
        // A container that restarts may come back under another address.
        Security.setProperty("networkaddress.cache.ttl", "2");
        Security.setProperty("networkaddress.cache.negative.ttl", "1");
        System.exit(execute(arguments));
    }

    /** Runs one command, and returns its exit code. */
    static int execute(String... arguments) {
        Main main = new Main();
        CommandLine commandLine = new CommandLine(main).setExpandAtFiles(false);
        commandLine.setParameterExceptionHandler((failure, given) -> {
            main.json = List.of(given).contains("--json");
            String command = failure.getCommandLine().getCommandSpec().qualifiedName();
            List<String> near = failure instanceof CommandLine.UnmatchedArgumentException unmatched
                    ? unmatched.getSuggestions()
                    : List.of();
            return main.report(
                    withoutValues(failure)
                            + (near.isEmpty()
                                    ? "; see \"" + command + " --help\""
                                    : "; did you mean " + near.get(0) + "?"),
                    BAD_INPUT);
        });
        commandLine.setExecutionExceptionHandler((failure, command, parsed) -> {
            boolean expected = failure instanceof BadInputException || failure instanceof LabException;
            return main.report(
                    expected
                            ? OptionNames.inError(Futures.message(failure), parsed)
                            : "an internal error, worth reporting: " + failure
                                    + Arrays.stream(failure.getStackTrace())
                                            .findFirst()
                                            .map(frame -> " in " + frame)
                                            .orElse(""),
                    failure instanceof BadInputException ? BAD_INPUT : FAILED);
        });
        int code = commandLine.execute(ImsiArgument.spellOut(commandLine.getCommandSpec(), arguments));
        if (code != BAD_INPUT && !main.brokeOff) {
            main.warnOfUnusedSettings(setting -> false);
        }
        return code;
    }

    /** What follows a mistyped option may be a key or a PIN. */
    private static String withoutValues(CommandLine.ParameterException failure) {
        if (!(failure instanceof CommandLine.UnmatchedArgumentException unmatched)
                || unmatched.getUnmatched().isEmpty()) {
            return String.valueOf(failure.getMessage()).replaceAll("('--[a-z-]+)=[^']*", "$1");
        }
        String first = unmatched.getUnmatched().get(0).replaceFirst("=.*", "");
        if (first.startsWith("-")) {
            return "there is no option " + Text.quote(first);
        }
        return failure.getCommandLine().getSubcommands().isEmpty()
                ? "there is an argument too many; a value with spaces needs quotes"
                : "there is no command " + Text.quote(first);
    }

    /** Names each {@code --set} that has had no effect, unless the process may still come to use it. */
    void warnOfUnusedSettings(Predicate<String> usedLater) {
        for (String setting : typed) {
            if (!usedLater.test(setting) && !SettingsInUse.dependOn(setting, overrides)) {
                boolean ofANode = Nodes.network().stream().anyMatch(node -> setting.startsWith(node + "."));
                Output.error(
                        "warning: --set " + setting + " has no effect, since this command does not use that setting"
                                + (ofANode
                                        ? "; a node reads its settings when it starts, so give it to the \"gbalab up\" that runs the node"
                                        : ""));
            }
        }
        typed.clear();
    }

    private int report(String message, int exitCode) {
        brokeOff = true;
        Output.error(message);
        output().document(Json.object().put("ok", false).put("error", message));
        return exitCode;
    }

    LabFolder folder() {
        return new LabFolder(dir);
    }

    Settings settings() {
        return LabSettings.read(folder(), overrides, false);
    }

    Map<String, String> overrides() {
        return overrides;
    }

    Output output() {
        return new Output(json, showKeys);
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "gbalab " + requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "(not from a jar)")
            };
        }
    }
}

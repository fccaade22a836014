package org.gbalab.cli.internal;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.gbalab.actors.internal.Settings;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.protocol.internal.Fields;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** What every command has: the common options. Its result is the exit code. */
abstract class LabCommand implements Callable<Integer> {
    @Spec
    private @Nullable CommandSpec spec;

    final Main main() {
        return (Main) requireNonNull(spec).root().userObject();
    }

    /** As it is typed, as in "gbalab ue bootstrap". */
    final String name() {
        return requireNonNull(spec).qualifiedName();
    }

    final Output out() {
        return main().output();
    }

    final Settings settings() {
        return main().settings();
    }

    /** This command's own options that were given, as fields: {@code --mac-hash} is {@code macHash}. */
    final Fields givenOptions() {
        return new Fields(requireNonNull(spec).commandLine().getParseResult().matchedOptionsSet().stream()
                .filter(option -> !option.inherited())
                .collect(Collectors.toMap(OptionNames::fieldOf, option -> String.valueOf(option.<Object>getValue()))));
    }

    /** Also closes the lab when the process is told to stop. */
    static LabRuntime closedAtExit(LabRuntime lab) {
        Runtime.getRuntime().addShutdownHook(new Thread(lab::close));
        return lab;
    }
}

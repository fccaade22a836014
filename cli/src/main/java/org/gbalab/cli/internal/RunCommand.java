package org.gbalab.cli.internal;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.gbalab.diagnosis.internal.check.Row;
import org.gbalab.features.internal.OwnSteps;
import org.gbalab.features.internal.ScenarioResult;
import org.gbalab.features.internal.Scenarios;
import org.gbalab.features.internal.Selection;
import org.gbalab.features.internal.StepCatalogue;
import org.gbalab.features.internal.target.Target;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.internal.Text;
import org.gbalab.store.internal.Json;
import org.gbalab.ue.internal.card.PinPad;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "run",
        description = {
            "Run Gherkin scenarios.",
            "With --imsi, --reader, --modem or --remote, that card is each scenario's first subscriber."
        },
        footer = "%nExample: gbalab run lab-data/example.feature --target running --junit results.xml")
final class RunCommand extends LabCommand {
    @Parameters(
            paramLabel = "PATH",
            description = "Feature files, folders of them, or FILE:LINE (default: the built-in scenarios).")
    List<String> paths = new ArrayList<>();

    @Option(
            names = "--tags",
            paramLabel = "EXPRESSION",
            description = "Only the scenarios that match, as in '@TS33.110-4.5.1 or @TS33.110-B.2'.")
    String tags = "";

    @Option(names = "--name", paramLabel = "REGEX", description = "Only the scenarios whose name holds this.")
    List<String> names = new ArrayList<>();

    @Option(names = "--dry-run", description = "List every step that does not exist, and run nothing.")
    boolean dryRun;

    @Option(names = "--glue", paramLabel = "PACKAGE", description = "The Java package of your own steps.")
    List<String> glue = new ArrayList<>();

    @Option(
            names = "--classpath",
            paramLabel = "PATH",
            description = "The folders and jars that hold them, as for java -cp.")
    List<String> classpath = new ArrayList<>();

    @Option(
            names = "--target",
            description =
                    "throw-away (default): a new lab for each scenario. running: the lab in --dir. foreign: the nodes that the settings under ue name.")
    String target = Text.label(Target.Kind.THROW_AWAY);

    @Option(names = "--strict", description = "Fail if a scenario cannot run on this target.")
    boolean strict;

    @Option(names = "--list-steps", description = "Print the steps, with examples, and run nothing.")
    boolean listSteps;

    @Option(names = "--junit", paramLabel = "FILE", description = "Write the results as JUnit XML.")
    @Nullable
    Path junit;

    @Option(names = "--cucumber-json", paramLabel = "FILE", description = "Write the results as Cucumber's JSON.")
    @Nullable
    Path cucumberJson;

    @Mixin
    final CardChoice card = new CardChoice();

    @Mixin
    final PinChoice pin = new PinChoice();

    @Mixin
    final Recording recording = new Recording();

    @Override
    public Integer call() {
        if (listSteps) {
            return printSteps();
        }
        for (Path output : Stream.of(junit, cucumberJson, recording.pcap, recording.report)
                .filter(Objects::nonNull)
                .toList()) {
            if (output.toString().endsWith(".feature")
                    || paths.stream().map(Path::of).anyMatch(output::equals)) {
                throw new BadInputException(
                        output
                                + " would be overwritten; --junit, --cucumber-json, --pcap and --report each need a file name of their own");
            }
        }
        Map<String, Path> outputs = new HashMap<>();
        Optional.ofNullable(junit).ifPresent(file -> outputs.put("junit", file));
        Optional.ofNullable(cucumberJson).ifPresent(file -> outputs.put("json", file));
        PinPad pinPad = pin.pinPad();
        Optional<Target.GivenCard> given = card.isGiven()
                ? Optional.of(new Target.GivenCard(
                        resources -> card.open(main(), pinPad, resources),
                        pinPad,
                        card.simulated().map(LabRuntime::imeiFor).orElse(CardChoice.READER_IMEI)))
                : Optional.empty();
        try (Recording files = recording.start(out())) {
            Target lab = new Target(
                    BadInputException.within("--target", () -> Text.choice(Target.Kind.class, target)),
                    main().folder(),
                    main().overrides(),
                    given,
                    files::follow);
            if (dryRun) {
                return summarise(Scenarios.run(selection(), lab, outputs, this::printIfFailed), lab);
            }
            try (Interruption unused = new Interruption(lab.requireUsable().interruption())) {
                return summarise(Scenarios.run(selection(), lab, outputs, files.observer(this::print)), lab);
            }
        }
    }

    private Selection selection() {
        List<Path> entries = classpath.stream()
                .flatMap(path -> Text.split(path, File.pathSeparatorChar).stream())
                .map(Path::of)
                .toList();
        return new Selection(paths, tags, names, new OwnSteps(glue, entries), dryRun);
    }

    private void printIfFailed(ScenarioResult result) {
        if (result.status() == ScenarioResult.Status.FAILED) {
            print(result);
        }
    }

    private void print(ScenarioResult result) {
        out().line(out().verdict(
                                switch (result.status()) {
                                    case PASSED -> Row.Result.PASS;
                                    case FAILED -> Row.Result.FAIL;
                                    case NOT_APPLICABLE -> Row.Result.NOT_APPLICABLE;
                                })
                + "  " + Text.printable(result.name()));
        result.problem().lines().forEach(line -> out().line("      " + Text.printable(line)));
    }

    /** A run in which nothing passed has shown nothing, so it does not count as a success. */
    private int summarise(List<ScenarioResult> results, Target lab) {
        ToLongFunction<ScenarioResult.Status> count = status ->
                results.stream().filter(result -> result.status() == status).count();
        long passed = count.applyAsLong(ScenarioResult.Status.PASSED);
        long failed = count.applyAsLong(ScenarioResult.Status.FAILED);
        long notRun = count.applyAsLong(ScenarioResult.Status.NOT_APPLICABLE);
        boolean interrupted = lab.interruption().isDone();
        boolean ok = failed == 0 && passed > 0 && !(strict && notRun > 0) && !interrupted;
        if (dryRun) {
            out().line("Nothing was run. Scenarios with all their steps: " + passed
                    + ". With a step that does not exist: " + failed + ".");
        } else {
            out().line(passed + " passed, " + failed + " failed"
                    + (interrupted
                            ? ", and then " + Target.INTERRUPTED
                            : notRun == 0 ? "" : ", " + notRun + " cannot run on this target"));
        }
        out().document(Json.object()
                .put("ok", ok)
                .put("passed", passed)
                .put("failed", failed)
                .put("notApplicable", notRun)
                .set(
                        "scenarios",
                        Json.array(
                                results,
                                result -> Json.object()
                                        .put("name", result.name())
                                        .put("location", result.location())
                                        .put("result", Text.label(result.status()))
                                        .put("problem", result.problem().isEmpty() ? null : result.problem()))));
        return ok ? Main.DONE : Main.FAILED;
    }

    private int printSteps() {
        List<StepCatalogue.Entry> steps = StepCatalogue.entries();
        out().document(Json.array(
                steps,
                step -> Json.object()
                        .put("group", step.group())
                        .put("step", step.pattern())
                        .put("example", step.example())));
        String group = "";
        for (StepCatalogue.Entry step : out().json() ? List.<StepCatalogue.Entry>of() : steps) {
            if (!step.group().equals(group)) {
                out().line((group.isEmpty() ? "" : "\n") + step.group());
            }
            group = step.group();
            out().line("  " + step.pattern());
            step.example().lines().forEach(line -> out().line("      " + line));
        }
        return Main.DONE;
    }
}

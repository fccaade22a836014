package org.gbalab.cli.internal;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.gbalab.actors.internal.Settings;
import org.gbalab.auc.internal.Subscription;
import org.gbalab.features.internal.target.Target;
import org.gbalab.lab.internal.LabEndpoints;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.lab.internal.LabSettings;
import org.gbalab.lab.internal.LabSubscribers;
import org.gbalab.load.internal.Figures;
import org.gbalab.load.internal.Load;
import org.gbalab.load.internal.Plan;
import org.gbalab.load.internal.Population;
import org.gbalab.net.internal.HostPort;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.subscriber.SubscriberData;
import org.gbalab.store.internal.Json;
import org.gbalab.subscribers.internal.Administration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "load",
        description = {
            "Put a lab, or someone's BSF or HSS, under load, and check every answer.",
            "The exit code is 1 if a flow failed after the warm-up, or none completed."
        },
        footer = "%nExample: gbalab load bootstrap --subscribers 10000 --rate 2000")
final class LoadCommand extends LabCommand {
    @Parameters(
            paramLabel = "FLOW",
            description = "vectors (Zh), bootstrap (Ub and Zh) or local-key (the whole flow, with TLS).")
    String flow = "";

    @Option(names = "--seconds", paramLabel = "N", description = "How long to measure (default: 20).")
    String seconds = "";

    @Option(names = "--warmup", paramLabel = "SECONDS", description = "How long to run before that (default: 20).")
    String warmup = "";

    @Option(
            names = "--subscribers",
            paramLabel = "N",
            description = "How many take turns (default: 1000, or all of a file).")
    String subscribers = "";

    @Option(
            names = "--concurrency",
            paramLabel = "N",
            description = "How many flows may be under way at once (default: 64).")
    String concurrency = "";

    @Option(names = "--rate", paramLabel = "N", description = "Flows a second (default: as many as it can).")
    String rate = "";

    @Option(
            names = "--target",
            description =
                    "throw-away (default): a new lab. running: the lab in --dir, with its subscribers. foreign: the nodes that ue.bsf.address, ue.key-center.address and bsf.hss name.")
    String target = "";

    @Option(
            names = "--file",
            paramLabel = "FILE",
            description = "The subscribers, in any format of \"subscriber import\".")
    @Nullable
    Path file;

    @Option(names = "--gba", description = "u (default) or me, where the file does not say.")
    String gba = "";

    @Option(
            names = "--mnc-length",
            paramLabel = "N",
            description = "2 or 3, where the file does not say (default: as for subscriber add).")
    String mncLength = "";

    @Option(
            names = "--mac-hash",
            paramLabel = "HASH",
            description = "sha1 (default) or sha256, where the file does not say.")
    String macHash = "";

    @Override
    public Integer call() {
        Fields options = givenOptions();
        Load load = Text.choice(Load.class, flow);
        Target.Kind kind = options.choice("target", Target.Kind.class).orElse(Target.Kind.THROW_AWAY);
        Plan plan = new Plan(
                options.optional("warmup", text -> Text.duration(text, 0, 86_400))
                        .orElse(Duration.ofSeconds(20)),
                options.optional("seconds", text -> Text.duration(text, 1, 86_400))
                        .orElse(Duration.ofSeconds(20)),
                options.integer("concurrency", 1, 4096).orElse(64),
                options.integer("rate", 1, 10_000_000).map(OptionalInt::of).orElse(OptionalInt.empty()));
        List<Subscription> population = population(kind, options);
        try (LabRuntime lab = closedAtExit(
                kind == Target.Kind.THROW_AWAY
                        ? LabRuntime.throwAway(main().overrides(), Set.of())
                        : LabRuntime.openWithFreshTerminals(main().folder(), pinned(kind, load)))) {
            System.err.println("Preparing " + population.size() + " subscribers");
            if (kind == Target.Kind.THROW_AWAY) {
                Population.provision(lab.folder(), lab.context().settings(), population.stream());
                lab.network().start(load.nodes());
            }
            return print(
                    load.run(lab, population, plan, kind == Target.Kind.RUNNING, LoadCommand::show),
                    population.size(),
                    plan);
        }
    }

    private List<Subscription> population(Target.Kind kind, Fields options) {
        Optional<Integer> count = options.integer("subscribers", 1, Administration.MAX_COUNT);
        Fields ofTheFile = options.only(Set.of("gba", "mncLength", "macHash"));
        SubscriberData.parse(ofTheFile);
        if (file != null) {
            return Population.read(
                    file, ofTheFile, settings().plmn(), count.orElse(Administration.MAX_COUNT), out()::line);
        }
        if (kind == Target.Kind.FOREIGN || !ofTheFile.toMap().isEmpty()) {
            throw new BadInputException(
                    kind == Target.Kind.FOREIGN
                            ? "foreign nodes cannot be provisioned from here, so give subscribers that they know with --file"
                            : "--gba, --mnc-length and --mac-hash go with --file");
        }
        return kind == Target.Kind.RUNNING
                ? LabSubscribers.using(
                        main().folder().requireExisting(), settings(), lab -> Population.of(lab, count.orElse(1000)))
                : Population.invented(settings().plmn(), count.orElse(1000)).toList();
    }

    /** Looks a running lab's addresses up once. It refuses a target that is not there, which would fail every flow. */
    private Settings pinned(Target.Kind kind, Load load) {
        Settings settings = settings();
        Map<String, String> overrides = new LinkedHashMap<>(main().overrides());
        Map<String, String> needed = switch (load) {
            case VECTORS -> Map.of("zh", "bsf.hss.address");
            case BOOTSTRAP -> Map.of(settings.flag("ue.bsf.tls") ? "ub-tls" : "ub", "ue.bsf.address");
            case LOCAL_KEY ->
                Map.of(
                        settings.flag("ue.bsf.tls") ? "ub-tls" : "ub",
                        "ue.bsf.address",
                        "key-center",
                        "ue.key-center.address");
        };
        needed.forEach((endpoint, setting) -> {
            if (settings.texts(setting).isEmpty()) {
                if (kind == Target.Kind.FOREIGN) {
                    throw new BadInputException("say where the foreign node is, with --set " + setting + "=HOST:PORT");
                }
                overrides.put(
                        setting,
                        new LabEndpoints(main().folder(), settings)
                                .all(endpoint).stream().map(HostPort::toString).collect(joining(",")));
            }
        });
        return LabSettings.read(main().folder(), overrides, false);
    }

    private static void show(Load.Progress progress) {
        System.err.printf(
                Locale.ROOT,
                "%4d s %8d/s%s%s%n",
                progress.second(),
                progress.completed(),
                progress.failed() == 0 ? "" : ", " + progress.failed() + " failed",
                progress.warmingUp() ? " (warming up)" : "");
    }

    private int print(Figures figures, int population, Plan plan) {
        boolean ok = figures.failed() == 0 && figures.completed() > 0;
        ObjectNode json = Json.object()
                .put("ok", ok)
                .put("subscribers", population)
                .put("completed", figures.completed())
                .put("failed", figures.failed())
                .put("missed", figures.missed())
                .put("perSecond", Math.round(figures.perSecond() * 10) / 10.0);
        figures.percentiles().forEach((name, millis) -> json.put(name + "Ms", millis));
        json.set(
                "cpu",
                Json.array(
                        figures.cpu(),
                        cost -> Json.object()
                                .put("microsPerFlow", Math.round(cost.microsPerFlow() * 10) / 10.0)
                                .set("of", Json.array(cost.of(), TextNode::new))));
        out().result(json.set(
                "failures",
                Json.array(
                        figures.failures().entrySet(),
                        cause -> Json.object().put("cause", cause.getKey()).put("count", cause.getValue()))));
        figures.cpu()
                .forEach(cost -> out().line("CPU for each flow: " + Math.round(cost.microsPerFlow())
                        + " microseconds in the process of " + String.join(", ", cost.of())));
        figures.failures().forEach((cause, count) -> Output.error(count + " failed: " + cause));
        if (figures.completed() > 0
                && plan.rate().isPresent()
                && figures.perSecond() < 0.95 * plan.rate().getAsInt()) {
            out().line("The rate was not reached, so the latencies are mostly the wait for a turn.");
        }
        return ok ? Main.DONE : Main.FAILED;
    }
}

package org.gbalab.cli.internal;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.gbalab.lab.internal.LabSubscribers;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.subscriber.SubscriberData;
import org.gbalab.store.internal.Json;
import org.gbalab.store.internal.PrivateFiles;
import org.gbalab.subscribers.internal.Intake;
import org.gbalab.subscribers.internal.transfer.Export;
import org.gbalab.subscribers.internal.transfer.Import;
import org.gbalab.subscribers.internal.transfer.Reading;
import org.gbalab.uicc.internal.CardProfile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code subscriber import} and {@code subscriber export}. */
final class SubscriberTransfer {
    private SubscriberTransfer() {}

    @Command(
            name = "import",
            description = {
                "Add the subscribers of a file, all or none.",
                "It reads sysmocom and pySim, srsRAN, Open5GS, free5GC, PyHSS, osmo-hlr, UERANSIM and Amarisoft files, card vendors' output files, and our own export."
            },
            footer = "%nExample: gbalab subscriber import user_db.csv --gba u --mnc-length 2")
    static final class In extends LabCommand {
        private static final int PROGRESS_STEP = 50_000;

        @Parameters(paramLabel = "FILE")
        Path file = Path.of("");

        @Option(
                names = "--mnc-length",
                paramLabel = "N",
                description = "2 or 3, where the file does not say (default: as for subscriber add).")
        String mncLength = "";

        @Option(names = "--gba", description = "me (default) or u, where the file does not say.")
        String gba = "";

        @Option(
                names = "--mac-hash",
                paramLabel = "HASH",
                description = "sha1 (default) or sha256, where the file does not say.")
        String macHash = "";

        @Option(
                names = "--sqn-base",
                paramLabel = "BASE",
                description = "hex (default) or decimal, for a table whose format does not fix it.")
        String sqnBase = "";

        @Option(
                names = "--op",
                paramLabel = "HEX",
                description = "The operator's OP, where the file has neither OP nor OPc.")
        String op = "";

        @Option(names = "--profile", paramLabel = "NAME|FILE", description = "The profile of the simulated cards.")
        String profile = CardProfile.DEFAULT;

        @Option(
                names = "--short-imsis",
                paramLabel = "HOW",
                description = "For an IMSI that may have lost zeros: refuse (default), pad or keep.")
        String shortImsis = "refuse";

        @Option(
                names = "--replace",
                description = "Replace a subscriber, and the card, if the file has other values for it.")
        boolean replace;

        @Option(names = "--allow-lower-sqn", description = "Take the file's SQN even if it is below the stored one.")
        boolean allowLowerSqn;

        @Override
        public Integer call() {
            Fields options = SubscriberCommands.profile(profile)
                    .plus(Map.of(
                            "existing",
                            replace ? "replace" : "merge",
                            "allowLowerSqn",
                            Boolean.toString(allowLowerSqn)));
            Reading.ShortImsis policy =
                    BadInputException.within("--short-imsis", () -> Text.choice(Reading.ShortImsis.class, shortImsis));
            // A mistake in these would otherwise be blamed on the file's first line.
            SubscriberData.parse(givenOptions().only(Set.of("mncLength", "gba", "macHash")));
            Import done = LabSubscribers.using(main().folder(), settings(), administration -> {
                try (Intake intake = administration.intake(options)) {
                    return Import.run(
                            file,
                            intake,
                            givenOptions().only(Set.of("mncLength", "gba", "macHash", "sqnBase", "op")),
                            settings().plmn(),
                            policy,
                            In::showProgress);
                }
            });
            Intake.Summary summary = done.summary();
            out().line("Read " + done.subscribers() + " in the " + done.format() + " format: " + summary.added()
                    + " added, " + summary.replaced() + " replaced, " + summary.kept() + " already there.");
            if (summary.replaced() > 0) {
                out().line("The " + summary.replaced()
                        + " replaced got new simulated cards, with the file's PINs or none, and the profile " + profile
                        + ". \"subscriber set\" changes a subscriber and keeps the card.");
            }
            if (summary.kept() > 0) {
                out().line("The " + summary.kept()
                        + " already there keep their cards, with the PINs and the profile that they had.");
            }
            if (summary.msisdnAdded() > 0) {
                out().line(summary.msisdnAdded() + " of them gained the public identities of an MSISDN.");
            }
            if (summary.sqnNotLowered() > 0) {
                out().line("The file has a lower SQN for " + summary.sqnNotLowered()
                        + ". The stored one was kept; --allow-lower-sqn takes the file's.");
            }
            out().lines(done.notes());
            out().document(summary.toJson()
                    .put("ok", true)
                    .put("format", done.format())
                    .put("read", done.subscribers())
                    .<ObjectNode>set("notes", Json.array(done.notes(), TextNode::new))
                    .set("unusedFields", Json.array(done.unusedFields(), TextNode::new)));
            return Main.DONE;
        }

        private static void showProgress(int read) {
            if (read % PROGRESS_STEP == 0) {
                System.err.println(read + " subscribers read and checked");
            }
        }
    }

    @Command(
            name = "export",
            description = "Write the AuC's records as CSV, with their keys, for \"subscriber import\".",
            footer = "%nExample: gbalab subscriber export subscribers.csv")
    static final class Out extends LabCommand {
        @Parameters(
                paramLabel = "FILE",
                arity = "0..1",
                description = "Only its owner can read it (default: standard output, as JSON under --json).")
        @Nullable
        Path file;

        @Override
        public Integer call() {
            Optional<Path> target = Optional.ofNullable(file);
            AtomicInteger count = new AtomicInteger();
            LabSubscribers.using(main().folder().requireExisting(), settings(), administration -> {
                Consumer<Consumer<String>> csv = sink -> {
                    sink.accept(Export.header());
                    administration.forEachPage(true, page -> {
                        sink.accept(page.stream().map(Export::row).collect(joining()));
                        count.addAndGet(page.size());
                    });
                };
                if (target.isPresent()) {
                    PrivateFiles.write(target.get(), csv);
                } else if (out().json()) {
                    SubscriberCommands.printJson(administration, true);
                } else {
                    csv.accept(text -> Output.raw(Octets.utf8(text)));
                }
                return true;
            });
            target.ifPresent(written -> {
                out().line("Wrote " + count + " subscribers, with their keys, to " + written + ".");
                out().document(Json.object()
                        .put("ok", true)
                        .put("file", written.toString())
                        .put("count", count.get()));
            });
            return Main.DONE;
        }
    }
}

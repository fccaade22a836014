package org.gbalab.cli.internal;

import static java.util.stream.Collectors.joining;
import static org.gbalab.protocol.internal.subscriber.Attributes.ALGORITHM;
import static org.gbalab.protocol.internal.subscriber.Attributes.AMF;
import static org.gbalab.protocol.internal.subscriber.Attributes.GBA;
import static org.gbalab.protocol.internal.subscriber.Attributes.IMPI;
import static org.gbalab.protocol.internal.subscriber.Attributes.IMSI;
import static org.gbalab.protocol.internal.subscriber.Attributes.K;
import static org.gbalab.protocol.internal.subscriber.Attributes.OPC;
import static org.gbalab.protocol.internal.subscriber.Attributes.SQN;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.gbalab.lab.internal.CallSettingsReset;
import org.gbalab.lab.internal.LabFolder;
import org.gbalab.lab.internal.LabSubscribers;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.subscriber.Attribute;
import org.gbalab.protocol.internal.subscriber.SubscriberData;
import org.gbalab.store.internal.Json;
import org.gbalab.store.internal.TextFiles;
import org.gbalab.subscribers.internal.Administration;
import org.gbalab.uicc.internal.CardProfile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "subscriber",
        description = "Manage subscribers, whether or not the lab is running.",
        subcommands = {
            SubscriberAdd.class,
            SubscriberSet.class,
            SubscriberTransfer.In.class,
            SubscriberTransfer.Out.class,
            SubscriberCommands.ListAll.class,
            SubscriberCommands.Show.class,
            SubscriberCommands.Remove.class,
            SubscriberCommands.ResetCallSettings.class
        })
final class SubscriberCommands {
    private static final List<Attribute<?>> FIRST_FIELDS = List.of(IMSI, IMPI, ALGORITHM, AMF, SQN, GBA);

    private SubscriberCommands() {}

    /** The fields for a card profile, which is built in or is a file. */
    static Fields profile(String name) {
        boolean isFile =
                !CardProfile.BUILT_IN.contains(name) && (Files.exists(Path.of(name)) || name.matches(".*[./\\\\].*"));
        return new Fields(
                isFile
                        ? Map.of("profile", name, "profileText", TextFiles.read(Path.of(name)))
                        : Map.of("profile", name));
    }

    /** An array, printed a page at a time, since there may be millions. */
    static void printJson(Administration administration, boolean withKeys) {
        AtomicReference<String> before = new AtomicReference<>("[");
        administration.forEachPage(
                withKeys,
                page -> Output.raw(Octets.utf8(page.stream()
                        .map(subscriber -> json(subscriber, withKeys).toString())
                        .collect(joining(",\n  ", before.getAndSet(",") + "\n  ", "")))));
        Output.raw(Octets.utf8("[".equals(before.get()) ? "[]\n" : "\n]\n"));
    }

    static ObjectNode json(SubscriberData subscriber, boolean withKeys) {
        Map<String, String> text = text(subscriber, withKeys);
        ObjectNode json = Json.object();
        FIRST_FIELDS.forEach(attribute -> json.put(attribute.name(), text.get(attribute.name())));
        text.forEach(json::put);
        // An XOR subscriber has no OPc, but scripts expect the field.
        return withKeys && !subscriber.has(OPC) ? json.putNull(OPC.name()) : json;
    }

    private static Map<String, String> text(SubscriberData subscriber, boolean withKeys) {
        return withKeys ? subscriber.toTextWithSecrets() : subscriber.toText();
    }

    @Command(
            name = "list",
            description = "List the subscribers. The SQN shown is safe to go on from.",
            footer = "%nExample: gbalab subscriber list --json --show-keys")
    static final class ListAll extends LabCommand {
        @Override
        public Integer call() {
            return LabSubscribers.using(main().folder().requireExisting(), settings(), administration -> {
                if (out().json()) {
                    printJson(administration, out().showKeys());
                } else {
                    printTable(administration);
                }
                return Main.DONE;
            });
        }

        private void printTable(Administration administration) {
            List<String> columns = Stream.concat(
                            FIRST_FIELDS.stream(),
                            out().showKeys() ? Stream.<Attribute<?>>of(K, OPC) : Stream.<Attribute<?>>empty())
                    .map(Attribute::name)
                    .toList();
            List<List<String>> rows = new ArrayList<>(List.of(columns));
            administration.forEachPage(out().showKeys(), page -> {
                for (SubscriberData subscriber : page) {
                    Map<String, String> text = text(subscriber, out().showKeys());
                    rows.add(columns.stream()
                            .map(column -> text.getOrDefault(column, "-"))
                            .toList());
                }
                out().table(rows);
                rows.clear();
            });
            out().table(rows);
        }
    }

    @Command(
            name = "show",
            description = "Show the AuC's record of one subscriber.",
            footer = "%nExample: gbalab subscriber show 001019990000001")
    static final class Show extends LabCommand {
        @Mixin
        final SubscriberChoice subscriber = new SubscriberChoice();

        @Override
        public Integer call() {
            out().result(json(
                    LabSubscribers.using(
                            main().folder().requireExisting(),
                            settings(),
                            administration -> administration.show(subscriber.imsi(), out().showKeys())),
                    out().showKeys()));
            return Main.DONE;
        }
    }

    @Command(
            name = "remove",
            description = "Delete a subscriber, the simulated card and the call settings.",
            footer = "%nExample: gbalab subscriber remove 001019990000002")
    static final class Remove extends LabCommand {
        @Mixin
        final SubscriberChoice subscriber = new SubscriberChoice();

        @Override
        public Integer call() {
            out().document(json(
                    LabSubscribers.using(
                            main().folder().requireExisting(),
                            settings(),
                            administration -> administration.remove(subscriber.imsi())),
                    false));
            out().line("Removed " + subscriber.imsi() + " and its card.");
            return Main.DONE;
        }
    }

    @Command(
            name = "reset-call-settings",
            description =
                    "Give a subscriber the default call settings and barring password again. One of another HSS needs the IMPI in place of the IMSI.",
            footer = "%nExample: gbalab subscriber reset-call-settings 001019990000002")
    static final class ResetCallSettings extends LabCommand {
        @Mixin
        final SubscriberChoice subscriber = new SubscriberChoice();

        @Override
        public Integer call() {
            LabFolder folder = main().folder().requireExisting();
            List<String> names = subscriber.text().contains("@")
                    ? List.of(new Impi(subscriber.text()).text())
                    : CallSettingsReset.namesOf(LabSubscribers.using(
                            folder, settings(), administration -> administration.show(subscriber.imsi(), false)));
            if (!new CallSettingsReset(folder, settings()).run(names)) {
                throw new LabException("no NAF answers; start it, or correct endpoints.monitor");
            }
            out().document(Json.object().put("ok", true).put("impi", names.get(0)));
            out().line(names.get(0) + " has the default call settings again.");
            return Main.DONE;
        }
    }
}

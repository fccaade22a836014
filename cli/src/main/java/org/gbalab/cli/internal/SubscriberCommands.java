package org.gbalab.cli.internal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gbalab.lab.internal.admin.Administration;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.store.internal.Json;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "subscriber",
        description = "Manage subscribers, whether or not the lab is running.",
        subcommands = {
            SubscriberAdd.class,
            SubscriberCommands.ListAll.class,
            SubscriberCommands.Show.class,
            SubscriberCommands.Remove.class
        })
final class SubscriberCommands {
    private static final List<String> FIRST_FIELDS = List.of("imsi", "impi", "algorithm", "amf", "sqn", "gba");

    private SubscriberCommands() {}

    static ObjectNode json(Fields subscriber) {
        ObjectNode json = Json.object();
        FIRST_FIELDS.forEach(name -> json.put(name, subscriber.toMap().get(name)));
        new TreeMap<>(subscriber.toMap()).forEach(json::put);
        // An XOR subscriber has no OPc, but scripts expect the field.
        return subscriber.has("k") && !subscriber.has("opc") ? json.putNull("opc") : json;
    }

    @Command(
            name = "list",
            description = "List the subscribers. The SQN shown is safe to go on from.",
            footer = "%nExample: gbalab subscriber list --json --show-keys")
    static final class ListAll extends LabCommand {
        @Override
        public Integer call() {
            List<ObjectNode> all = Administration.using(main().folder().requireExisting(), settings(), this::readAll);
            out().document(Json.array(all, Function.identity()));
            if (!out().json()) {
                List<String> columns = Stream.concat(
                                FIRST_FIELDS.stream(), out().showKeys() ? Stream.of("k", "opc") : Stream.empty())
                        .toList();
                out().table(Stream.concat(
                                Stream.of(columns),
                                all.stream()
                                        .map(subscriber -> columns.stream()
                                                .map(column ->
                                                        subscriber.path(column).asText("-"))
                                                .toList()))
                        .toList());
            }
            return Main.DONE;
        }

        private List<ObjectNode> readAll(Administration administration) {
            List<ObjectNode> all = new ArrayList<>();
            List<Fields> page;
            do {
                page = administration.list(
                        all.isEmpty()
                                ? ""
                                : all.get(all.size() - 1).path("imsi").asText(),
                        Administration.MAX_PAGE,
                        out().showKeys());
                page.forEach(subscriber -> all.add(json(subscriber)));
            } while (page.size() == Administration.MAX_PAGE);
            return all;
        }
    }

    @Command(
            name = "show",
            description = "Show the AuC's record of one subscriber.",
            footer = "%nExample: gbalab subscriber show 001019990000001")
    static final class Show extends LabCommand {
        @Parameters(paramLabel = "IMSI")
        String imsi = "";

        @Override
        public Integer call() {
            out().result(json(Administration.using(
                    main().folder().requireExisting(),
                    settings(),
                    administration -> administration.show(new Imsi(imsi), out().showKeys()))));
            return Main.DONE;
        }
    }

    @Command(
            name = "remove",
            description = "Delete a subscriber and the simulated card.",
            footer = "%nExample: gbalab subscriber remove 001019990000002")
    static final class Remove extends LabCommand {
        @Parameters(paramLabel = "IMSI")
        String imsi = "";

        @Override
        public Integer call() {
            out().document(json(Administration.using(
                    main().folder().requireExisting(),
                    settings(),
                    administration -> administration.remove(new Imsi(imsi)))));
            out().line("Removed " + imsi + " and its card.");
            return Main.DONE;
        }
    }
}

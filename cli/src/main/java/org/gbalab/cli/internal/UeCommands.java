package org.gbalab.cli.internal;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.gbalab.lab.internal.LabFolder;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.gba.ApplicationPair;
import org.gbalab.protocol.gba.NafId;
import org.gbalab.protocol.gba.UaProtocol;
import org.gbalab.protocol.internal.Text;
import org.gbalab.store.internal.Json;
import org.gbalab.store.internal.TextFiles;
import org.gbalab.ue.Bootstrapping;
import org.gbalab.ue.DerivedKey;
import org.gbalab.ue.NafRequest;
import org.gbalab.ue.NafResponse;
import org.gbalab.ue.Outcome;
import org.gbalab.ue.internal.Me;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "ue",
        description = "Run one flow as a phone would.",
        subcommands = {
            UeCommands.Bootstrap.class,
            UeCommands.Get.class,
            UtCommand.class,
            UeCommands.EstablishLocalKey.class,
            UeCommands.Register.class
        })
final class UeCommands {
    private UeCommands() {}

    abstract static class WithCard extends FlowCommand {
        @Mixin
        final CardChoice card = new CardChoice();

        @Mixin
        final PinChoice pin = new PinChoice();

        /** {@code printer} says how a procedure that succeeded turned out, and gives the exit code. */
        final <T> int run(Function<Me, Outcome<T>> procedure, Consumer<String> ladder, ToIntFunction<T> printer) {
            LabFolder folder = card.simulated().isPresent() ? main().folder().requireExisting() : main().folder();
            try (LabRuntime lab = closedAtExit(LabRuntime.open(folder, settings()));
                    Recording unused = record(lab)) {
                Me me = card.insertInto(lab, pin.pinPad());
                return run(lab, me, () -> procedure.apply(me), ladder)
                        .map(printer::applyAsInt)
                        .orElse(Main.FAILED);
            }
        }
    }

    @Command(
            name = "bootstrap",
            description = "Run GBA bootstrapping over Ub.",
            footer = "%nExample: gbalab ue bootstrap --imsi 001019990000001 --naf naf.lab.test --show-keys")
    static final class Bootstrap extends WithCard {
        @Option(names = "--naf", paramLabel = "FQDN", description = "Then derive the key for this NAF.")
        @Nullable
        String naf;

        @Option(
                names = "--ua-protocol",
                paramLabel = "HEX",
                description = "The five octets after that FQDN (default: 0100000002, plain HTTP Digest).")
        String protocol = UaProtocol.HTTP_DIGEST.toHex();

        @Override
        public Integer call() {
            Optional<NafId> nafId = Optional.ofNullable(naf).map(fqdn -> NafId.of(fqdn, UaProtocol.parse(protocol)));
            return run(
                    me -> me.bootstrap()
                            .flatMap(done -> nafId.map(id -> me.deriveNafKey(id)
                                            .flatMap(key -> new Outcome.Done<>(describe(describe(done), key))))
                                    .orElse(new Outcome.Done<>(describe(done))))
                            .flatMap(result -> new Outcome.Done<>(withAddresses(result, me))),
                    out()::line,
                    result -> {
                        out().result(withDeviations(result));
                        return Main.DONE;
                    });
        }

        private static ObjectNode withAddresses(ObjectNode result, Me me) {
            me.currentIdentity().ifPresent(card -> {
                result.set("pcscfs", Json.array(card.pcscfs(), address -> new TextNode(address.toString())));
                result.set("webRtcUris", Json.array(card.webRtcUris(), TextNode::new));
            });
            return result;
        }

        private static ObjectNode describe(Bootstrapping done) {
            return Json.object()
                    .put("ok", true)
                    .put("impi", done.impi().text())
                    .put("btid", done.btid().text())
                    .put("gba", Text.label(done.mode()))
                    .put("expires", done.expires().toString())
                    .put("resynchronisations", done.resynchronisations());
        }

        private ObjectNode describe(ObjectNode run, DerivedKey key) {
            out().withKey(
                            run.put("btid", key.btid().text())
                                    .put("nafId", key.nafId().toHex()),
                            "ksNaf",
                            key.key());
            return out().showKeys() ? run.put("password", key.key().digestPassword()) : run;
        }
    }

    @Command(
            name = "local-key",
            description = "Establish Ks_local between card and terminal, or find that both still have it.",
            footer = "%nExample: gbalab ue local-key --imsi 001019990000001")
    static final class EstablishLocalKey extends WithCard {
        @Option(names = "--terminal-app", paramLabel = "HEX", description = "Terminal_appli_ID (default: platform).")
        String terminalApp = "platform";

        @Option(names = "--uicc-app", paramLabel = "HEX", description = "UICC_appli_ID (default: platform).")
        String uiccApp = "platform";

        @Override
        public Integer call() {
            ApplicationPair applications = ApplicationPair.of(
                    BadInputException.within("--terminal-app", () -> ApplicationPair.parseId(terminalApp)),
                    BadInputException.within("--uicc-app", () -> ApplicationPair.parseId(uiccApp)));
            return run(me -> me.establishLocalKey(applications), out()::line, key -> {
                out().result(withDeviations(describe(key)));
                return Main.DONE;
            });
        }
    }

    @Command(
            name = "register",
            description = "Register with the IMS, with the identities on the card.",
            footer = "%nExample: gbalab ue register --imsi 001019990000001 --set ue.ims.transport=tcp")
    static final class Register extends WithCard {
        @Option(
                names = "--expires",
                paramLabel = "SECONDS",
                description = "For how long to ask (default: 600000). 0 de-registers.")
        String expires = "600000";

        @Override
        public Integer call() {
            Duration lifetime =
                    BadInputException.within("--expires", () -> Text.duration(expires, 0, Integer.MAX_VALUE));
            return run(me -> me.register(lifetime), out()::line, done -> {
                out().result(withDeviations(Json.object()
                        .put("ok", true)
                        .put("impi", done.impi().text())
                        .put("impu", done.impu())
                        .put("pcscf", done.pcscf())
                        .put("algorithm", done.algorithm())
                        .put("expiresIn", done.lifetime().toSeconds())
                        .put("resynchronisations", done.resynchronisations())
                        .set("associatedUris", Json.array(done.associatedUris(), TextNode::new))));
                done.associatedUris().forEach(uri -> out().line("It is reached as " + Text.printable(uri)));
                return Main.DONE;
            });
        }
    }

    @Command(
            name = "get",
            description = "Send an HTTP request to a NAF, with GBA. The body goes to standard output.",
            footer = "%nExample: gbalab ue get http://naf.lab.test/whoami --imsi 001019990000002")
    static final class Get extends WithCard {
        @Parameters(paramLabel = "URL")
        String url = "";

        @Option(
                names = {"--method", "-X", "--request"},
                description = "Default: GET, or POST with --data.")
        @Nullable
        String method;

        @Option(
                names = {"--header", "-H"},
                paramLabel = "'NAME: VALUE'")
        List<String> headers = new ArrayList<>();

        @Option(
                names = {"--data", "-d", "--body"},
                paramLabel = "TEXT|@FILE",
                description = "The body, or a file that is sent byte for byte.")
        @Nullable
        String data;

        @Option(names = "--psk", description = "Use the NAF key for PSK-TLS, in place of HTTP Digest.")
        boolean psk;

        @Option(names = "--trace", description = "Draw the exchange on standard error.")
        boolean trace;

        @Override
        public Integer call() {
            Octets body = data == null
                    ? Octets.EMPTY
                    : data.startsWith("@") ? TextFiles.readBytes(Path.of(data.substring(1))) : Octets.utf8(data);
            NafRequest request =
                    new NafRequest(requireNonNullElse(method, data == null ? "GET" : "POST"), url, headers, body, psk);
            return run(me -> me.fetch(request), trace || verbose ? System.err::println : line -> {}, this::print);
        }

        private int print(NafResponse response) {
            boolean ok = response.status() < 400;
            ObjectNode json = Json.object()
                    .put("ok", ok)
                    .put("status", response.status())
                    .put("body", response.body().toText());
            json.set("headers", Json.array(response.headers(), TextNode::new));
            response.key()
                    .ifPresent(key -> out().withKey(
                                    json.put("btid", key.btid().text())
                                            .put("nafId", key.nafId().toHex()),
                                    "ksNaf",
                                    key.key()));
            out().document(withDeviations(json));
            if (!trace && !verbose) {
                printDeviations();
            }
            if (!out().json()) {
                Output.raw(response.body());
            }
            if (!ok) {
                Output.error("the server answers " + response.status());
            }
            return ok ? Main.DONE : Main.FAILED;
        }
    }
}

package org.gbalab.lab.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import org.gbalab.actors.internal.Settings;
import org.gbalab.auc.internal.Subscription;
import org.gbalab.bsf.internal.Bsf;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.Hash;
import org.gbalab.store.internal.Engine;
import org.gbalab.store.internal.Postgres;
import org.gbalab.store.internal.Sqlite;
import org.gbalab.store.internal.TextFiles;
import org.gbalab.subscribers.internal.StoreLocations;
import org.gbalab.ue.internal.TerminalStore;
import org.gbalab.uicc.internal.CardStore;

/** Where each thing lives in a lab folder. */
public record LabFolder(Path path) implements StoreLocations {
    static final String CARDS = "cards";

    Path configuration() {
        return path.resolve("lab.conf");
    }

    Path pki() {
        return path.resolve("pki");
    }

    public Path adminToken() {
        return path.resolve("admin.token");
    }

    /** With its token, as of the console's last start. */
    public Path consoleUrl() {
        return path.resolve("console.url");
    }

    Path monitorTokenFile() {
        return path.resolve("monitor.token");
    }

    /** Whether {@code init --split} made it, so that it lacks the secrets of other nodes on purpose. */
    boolean isPart() {
        return Files.exists(monitorTokenFile());
    }

    /** It opens the trace but no key, and the admin token cannot be worked out from it. Empty in a folder that is no lab. */
    public Optional<String> monitorToken() {
        return line(monitorTokenFile())
                .or(() -> line(adminToken())
                        .map(token -> Hash.hmacSha256(Octets.utf8("monitor"), Octets.utf8(token))
                                .toHex()));
    }

    Path databasePassword() {
        return path.resolve("database.password");
    }

    /** The BSF has one of its own, since the AuC's opens every subscriber's K. */
    Path bsfDatabasePassword() {
        return path.resolve("bsf-database.password");
    }

    @Override
    public Engine aucStore(Settings settings) {
        return store(settings.section("auc.database"), databasePassword(), "auc.db");
    }

    /** Empty if the BSF keeps its sessions in memory. */
    Optional<Engine> bsfStore(Settings settings) {
        return Bsf.storesSessions(settings)
                ? Optional.of(store(settings.section("bsf.database"), bsfDatabasePassword(), "bsf.db"))
                : Optional.empty();
    }

    private Engine store(Settings database, Path password, String file) {
        return database.<Engine>optional(
                        "url",
                        url -> new Postgres(
                                url,
                                database.text("user"),
                                database.optional("password", Function.identity())
                                        .or(() -> line(password))
                                        .orElse("")))
                .orElse(new Sqlite(path.resolve(file)));
    }

    @Override
    public Path operatorKeys() {
        return path.resolve("operator-keys.db");
    }

    @Override
    public Path staging(String member) {
        return path.resolve("staging" + fileName(member));
    }

    @Override
    public Path lock(String name) {
        return path.resolve("locks").resolve(fileName(name));
    }

    @Override
    public CardStore openCards() {
        return new CardStore(cardFolder().resolve("cards.db"), cardFolder().resolve("locks"));
    }

    @Override
    public TerminalStore openTerminals() {
        return new TerminalStore(cardFolder().resolve("terminal.db"));
    }

    @Override
    public void forgetCallSettings(Subscription removed, Settings settings) {
        new CallSettingsReset(this, settings).afterRemoval(removed);
    }

    /** The parts of a split lab share their cards and terminals through a link. */
    private Path cardFolder() {
        return isPart() && Files.isDirectory(path.resolve(CARDS)) ? path.resolve(CARDS) : path;
    }

    public EndpointsFile endpoints() {
        return new EndpointsFile(path.resolve("endpoints.json"), lock("endpoints"));
    }

    /** For commands that only read, so that a mistyped folder is not created. */
    public LabFolder requireExisting() {
        if (!Files.isDirectory(path)) {
            throw new BadInputException(
                    "there is no lab folder " + path + "; make one with \"gbalab init\", or name another with --dir");
        }
        return this;
    }

    private static String fileName(String text) {
        return text.replace(':', '-');
    }

    private static Optional<String> line(Path file) {
        return Files.exists(file) ? Optional.of(TextFiles.read(file).strip()) : Optional.empty();
    }
}

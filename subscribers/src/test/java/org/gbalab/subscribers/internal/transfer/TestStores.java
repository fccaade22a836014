package org.gbalab.subscribers.internal.transfer;

import com.typesafe.config.ConfigFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.gbalab.actors.internal.Settings;
import org.gbalab.auc.internal.Subscription;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.store.internal.Engine;
import org.gbalab.store.internal.Sqlite;
import org.gbalab.subscribers.internal.Administration;
import org.gbalab.subscribers.internal.LocalAdministration;
import org.gbalab.subscribers.internal.StoreLocations;
import org.gbalab.subscribers.internal.Stores;
import org.gbalab.ue.internal.TerminalStore;
import org.gbalab.uicc.internal.CardStore;

/** The stores of a lab in one folder, with no node running. */
record TestStores(Path folder) implements StoreLocations {
    private static final Settings SETTINGS =
            new Settings(ConfigFactory.parseMap(Map.of("plmn", "001-01", "key-center.name", "kc.lab.test")));

    <T> T administer(Function<Administration, T> work) {
        return administer(InstantSource.system(), impis -> {}, work);
    }

    <T> T administer(InstantSource clock, Consumer<List<Impi>> onChanged, Function<Administration, T> work) {
        try (Stores stores = Stores.open(this, SETTINGS, "", Duration.ZERO).orElseThrow()) {
            return work.apply(new LocalAdministration(stores, SETTINGS, clock, onChanged, () -> {}));
        }
    }

    @Override
    public Engine aucStore(Settings settings) {
        return new Sqlite(folder.resolve("auc.db"));
    }

    @Override
    public CardStore openCards() {
        return new CardStore(folder.resolve("cards.db"), folder.resolve("locks"));
    }

    @Override
    public TerminalStore openTerminals() {
        return new TerminalStore(folder.resolve("terminal.db"));
    }

    @Override
    public void forgetCallSettings(Subscription removed, Settings settings) {
        // No NAF has kept any here.
    }

    @Override
    public Path operatorKeys() {
        return folder.resolve("operator-keys.db");
    }

    @Override
    public Path staging(String member) {
        return folder.resolve("staging");
    }

    @Override
    public Path lock(String name) {
        return folder.resolve("locks").resolve(name);
    }
}

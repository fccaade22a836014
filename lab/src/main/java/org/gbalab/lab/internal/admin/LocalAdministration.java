package org.gbalab.lab.internal.admin;

import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.gbalab.actors.internal.Futures;
import org.gbalab.actors.internal.Settings;
import org.gbalab.auc.internal.Subscription;
import org.gbalab.lab.internal.diagnosis.Finding;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.ue.internal.TerminalStore;

/** Works on the stores themselves. */
public final class LocalAdministration implements Administration {
    private static final Set<String> KEYS = Set.of("k", "opc", "r", "c");

    private final Stores stores;
    private final Settings settings;
    private final InstantSource clock;
    private final Consumer<Impi> onRemoved;
    private final Supplier<List<Finding>> findings;

    /** {@code onRemoved} lets a running AuC drop what it has cached. */
    public LocalAdministration(
            Stores stores,
            Settings settings,
            InstantSource clock,
            Consumer<Impi> onRemoved,
            Supplier<List<Finding>> findings) {
        this.stores = stores;
        this.settings = settings;
        this.clock = clock;
        this.onRemoved = onRemoved;
        this.findings = findings;
    }

    /** The cards come first. A crash in between leaves only cards without a subscriber, which the next add replaces. */
    @Override
    public synchronized Fields add(Fields request) {
        Enrolment enrolment = Enrolment.read(request, settings.text("key-center.name"));
        stores.subscribers().requireNew(enrolment.subscriptions());
        stores.cards().put(enrolment.cards(), enrolment.profile());
        enrolment.op().ifPresent(op -> OperatorKeys.remember(stores.folder(), op));
        stores.subscribers().add(enrolment.subscriptions(), clock.instant());
        return show(enrolment.subscriptions().get(0).imsi(), false);
    }

    @Override
    public List<Fields> list(String after, int limit, boolean withKeys) {
        return stores.subscribers().page(after, limit).stream()
                .map(subscription -> view(subscription, withKeys))
                .toList();
    }

    @Override
    public Fields show(Imsi imsi, boolean withKeys) {
        return view(require(imsi), withKeys);
    }

    @Override
    public Optional<Fields> find(Impi impi) {
        return Futures.await(stores.subscribers().find(impi)).map(subscription -> view(subscription, true));
    }

    @Override
    public synchronized Fields remove(Imsi imsi) {
        Subscription subscription = require(imsi);
        stores.cards().delete(imsi, () -> {
            stores.subscribers().remove(subscription);
            onRemoved.accept(subscription.impi());
        });
        try (TerminalStore terminals = stores.folder().openTerminals()) {
            terminals.forget(subscription.iccid());
        }
        return view(subscription, false);
    }

    @Override
    public List<Finding> findings() {
        return findings.get();
    }

    private Subscription require(Imsi imsi) {
        return stores.subscribers()
                .find(imsi)
                .orElseThrow(() -> new BadInputException(
                        "there is no subscriber with IMSI " + imsi + "; see \"subscriber list\""));
    }

    private static Fields view(Subscription subscription, boolean withKeys) {
        Map<String, String> fields = subscription.write();
        fields.keySet().removeIf(name -> !withKeys && KEYS.contains(name));
        return new Fields(fields);
    }
}

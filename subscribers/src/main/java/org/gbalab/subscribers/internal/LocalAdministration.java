package org.gbalab.subscribers.internal;

import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.gbalab.actors.internal.Settings;
import org.gbalab.auc.internal.SubscriberStore;
import org.gbalab.auc.internal.Subscription;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.aka.Op;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.subscriber.Attributes;
import org.gbalab.protocol.internal.subscriber.SubscriberData;
import org.gbalab.ue.internal.TerminalStore;

/** Works on the stores themselves. {@code onChanged} lets a running AuC drop what it has cached, and {@code onRemoved} lets it tell the S-CSCFs. */
public record LocalAdministration(
        Stores stores, Settings settings, InstantSource clock, Consumer<Impi> onChanged, Runnable onRemoved)
        implements Administration {
    /** While no AuC runs. */
    public LocalAdministration(Stores stores, Settings settings, InstantSource clock) {
        this(stores, settings, clock, impi -> {}, () -> {});
    }

    @Override
    public Intake intake(Fields options) {
        return new LocalIntake(stores, options, settings, clock, onChanged);
    }

    @Override
    public List<SubscriberData> list(String after, int limit, boolean withKeys) {
        return stores.subscribers().transact(records -> records.page(after, limit)).stream()
                .map(subscription -> view(subscription, withKeys))
                .toList();
    }

    @Override
    public SubscriberData show(Imsi imsi, boolean withKeys) {
        return view(require(imsi), withKeys);
    }

    @Override
    public Optional<SubscriberData> find(Impi impi) {
        return stores.subscribers()
                .transact(records -> records.resolve(impi))
                .map(subscription -> view(subscription, true));
    }

    @Override
    public List<Op> operatorKeys() {
        return OperatorKeys.read(stores.folder());
    }

    /** The card goes last inside the AuC's transaction, so that one which is in use, or has no room, leaves all as it was. */
    @Override
    public SubscriberData change(Imsi imsi, Fields fields) {
        SubscriberChange change = SubscriberChange.parse(fields);
        Impi before = stores.subscribers().transact(records -> {
            Subscription old = records.find(imsi).orElseThrow(() -> unknown(imsi));
            Subscription changed = change.applyTo(old);
            Optional<Imsi> holder =
                    records.find(changed.impi()).map(Subscription::imsi).filter(other -> !other.equals(imsi));
            if (holder.isPresent()) {
                throw new BadInputException("the IMPI " + changed.impi() + " already belongs to IMSI " + holder.get());
            }
            records.replace(old, changed, clock.instant());
            if (change.touchesCard()) {
                stores.cards().change(imsi, card -> change.applyToCard(card, changed));
            }
            return old.impi();
        });
        onChanged.accept(before);
        OperatorKeys.remember(
                stores.folder(), change.named().stated(Attributes.OP).stream().collect(Collectors.toSet()));
        return show(imsi, false);
    }

    @Override
    public SubscriberData setSqn(Imsi imsi, Sqn sqn) {
        Impi impi = require(imsi).impi();
        change(impi, records -> {
            records.setSqn(impi, sqn);
            return true;
        });
        return show(imsi, false);
    }

    @Override
    public SubscriberData remove(Imsi imsi) {
        Subscription subscription = require(imsi);
        stores.cards()
                .delete(
                        imsi,
                        () -> change(subscription.impi(), records -> {
                            records.remove(subscription);
                            return true;
                        }));
        onRemoved.run();
        try (TerminalStore terminals = stores.folder().openTerminals()) {
            terminals.forget(subscription.iccid());
        }
        stores.folder().forgetCallSettings(subscription, settings);
        return view(subscription, false);
    }

    private void change(Impi impi, SubscriberStore.Work<Boolean> work) {
        stores.subscribers().transact(work);
        onChanged.accept(impi);
    }

    private Subscription require(Imsi imsi) {
        return stores.subscribers().transact(records -> records.find(imsi)).orElseThrow(() -> unknown(imsi));
    }

    private static BadInputException unknown(Imsi imsi) {
        return new BadInputException("there is no subscriber with IMSI " + imsi + "; see \"subscriber list\"");
    }

    private static SubscriberData view(Subscription subscription, boolean withKeys) {
        return withKeys ? subscription.toData() : subscription.toData().withoutSecrets();
    }
}

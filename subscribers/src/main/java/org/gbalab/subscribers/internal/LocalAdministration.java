package org.gbalab.subscribers.internal;

import java.sql.SQLException;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.gbalab.actors.internal.Settings;
import org.gbalab.auc.internal.Records;
import org.gbalab.auc.internal.Subscription;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.aka.Op;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.subscriber.Attributes;
import org.gbalab.protocol.internal.subscriber.SubscriberData;
import org.gbalab.ue.internal.TerminalStore;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Works on the stores themselves. {@code onChanged} lets a running AuC drop what it has cached, and {@code onRemoved} lets it tell the S-CSCFs. */
public record LocalAdministration(
        Stores stores, Settings settings, InstantSource clock, Consumer<List<Impi>> onChanged, Runnable onRemoved)
        implements Administration {
    private static final Logger LOG = LoggerFactory.getLogger(LocalAdministration.class);

    /** While no AuC runs. */
    public LocalAdministration(Stores stores, Settings settings, InstantSource clock) {
        this(stores, settings, clock, impis -> {}, () -> {});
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

    /** The card is made ready first, so that one which is in use, or has no room, leaves all as it was. */
    @Override
    public SubscriberData change(Imsi imsi, Fields fields) {
        SubscriberChange change = SubscriberChange.parse(fields);
        Supplier<Subscription> inTheAuc = () -> {
            OperatorKeys.remember(
                    stores.folder(),
                    change.named().stated(Attributes.OP).stream().toList());
            return change(imsi, (records, old) -> {
                Subscription changed = change.applyTo(old);
                Optional<Imsi> holder =
                        records.peek(changed.impi()).map(Subscription::imsi).filter(other -> !other.equals(imsi));
                if (holder.isPresent()) {
                    throw new BadInputException(
                            "the IMPI " + changed.impi() + " already belongs to IMSI " + holder.get());
                }
                records.replace(old, changed, clock.instant());
            });
        };
        if (!change.touchesCard()) {
            return view(inTheAuc.get(), false);
        }
        Subscription wanted = change.applyTo(require(imsi));
        return view(stores.cards().change(imsi, card -> change.applyToCard(card, wanted), inTheAuc), false);
    }

    @Override
    public SubscriberData setSqn(Imsi imsi, Sqn sqn) {
        return view(change(imsi, (records, old) -> records.setSqn(old.impi(), sqn)), false);
    }

    @Override
    public SubscriberData remove(Imsi imsi) {
        require(imsi);
        Subscription subscription = stores.cards().delete(imsi, () -> change(imsi, Records::remove));
        onRemoved.run();
        try (TerminalStore terminals = stores.folder().openTerminals()) {
            terminals.forget(subscription.iccid());
        } catch (LabException e) {
            LOG.warn("IMSI {} is removed, but a terminal may still have keys for it: {}", imsi, e.getMessage());
        }
        stores.folder().forgetCallSettings(subscription, settings);
        return view(subscription, false);
    }

    private interface Edit {
        void apply(Records records, Subscription old) throws SQLException;
    }

    /** Returns the record as it is now or, if it is gone, as it was. */
    private Subscription change(Imsi imsi, Edit edit) {
        record Edited(Impi before, Subscription after) {}
        Edited edited = stores.subscribers().provisioning().change(records -> {
            Subscription old = records.find(imsi).orElseThrow(() -> unknown(imsi));
            edit.apply(records, old);
            return new Edited(old.impi(), records.peek(imsi).orElse(old));
        });
        onChanged.accept(List.of(edited.before()));
        return edited.after();
    }

    private Subscription require(Imsi imsi) {
        return stores.subscribers().transact(records -> records.peek(imsi)).orElseThrow(() -> unknown(imsi));
    }

    private static BadInputException unknown(Imsi imsi) {
        return new BadInputException("there is no subscriber with IMSI " + imsi + "; see \"subscriber list\"");
    }

    private static SubscriberData view(Subscription subscription, boolean withKeys) {
        return withKeys ? subscription.toData() : subscription.toData().withoutSecrets();
    }
}

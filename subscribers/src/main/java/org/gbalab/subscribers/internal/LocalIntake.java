package org.gbalab.subscribers.internal;

import java.time.InstantSource;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.gbalab.actors.internal.Futures;
import org.gbalab.actors.internal.Settings;
import org.gbalab.auc.internal.Provisioning;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.aka.Op;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.subscriber.Plmn;
import org.gbalab.protocol.internal.subscriber.SubscriberData;
import org.gbalab.uicc.internal.CardOrder;
import org.gbalab.uicc.internal.CardProfile;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** An intake into the stores of this process. */
final class LocalIntake implements Intake {
    private static final Logger LOG = LoggerFactory.getLogger(LocalIntake.class);

    /** Only identities of about this length can be too long for a card's records. */
    private static final int LONG_IDENTITY = 200;

    private static final Pattern SHORT_IDENTITY = Pattern.compile("\\p{ASCII}{1," + LONG_IDENTITY + "}");

    private final Stores stores;
    private final Function<SubscriberData, Enrolment> enrol;
    private final CardProfile profile;
    private final Merger merger;
    private final InstantSource clock;
    private final Consumer<List<Impi>> onChanged;
    private final Staging staging;
    private final Set<Op> operatorKeys = new HashSet<>();
    private int mostImpusChecked = -1;
    private Summary summary = new Summary(0, 0, 0, 0, 0);
    private boolean published;

    /** {@code onChanged} is called when earlier records no longer hold, with the first few of them. */
    LocalIntake(Stores stores, Fields options, Settings settings, InstantSource clock, Consumer<List<Impi>> onChanged) {
        options.requireOnly(OPTIONS);
        this.stores = stores;
        Plmn home = settings.plmn();
        String keyCenter = settings.text("key-center.name");
        enrol = stated -> Enrolment.of(stated, home, keyCenter);
        this.clock = clock;
        this.onChanged = onChanged;
        profile = CardProfile.of(options);
        merger = new Merger(
                options.choice("existing", Existing.class).orElse(Existing.REFUSE),
                options.flag("allowLowerSqn").orElse(false),
                enrol,
                stores.cards());
        staging = new Staging(stores.staging().resolve(UUID.randomUUID().toString()));
    }

    @Override
    public synchronized void stage(List<IntakeRow> subscribers) {
        List<Staging.Row> batch = subscribers.stream().map(this::read).toList();
        CompletionStage<Merger.Present> present =
                stores.subscribers().submit(records -> Merger.Present.in(records, batch));
        staging.add(batch, this::requireSame);
        // Only to refuse early. The commit plans anew, since the lab may change until then.
        merger.plan(batch, Futures.await(present));
    }

    private Staging.Row read(IntakeRow row) {
        Enrolment enrolment = row.read(enrol);
        check(enrolment.card());
        enrolment.op().filter(op -> operatorKeys.size() < OperatorKeys.LIMIT).ifPresent(operatorKeys::add);
        return Staging.Row.of(row, enrolment);
    }

    /** Cards are built when they are first used, so whatever could fail then has to fail now. */
    private void check(CardOrder card) {
        if (card.impus().size() > mostImpusChecked
                || card.impi().text().length() > LONG_IDENTITY
                || card.impus().size() > LONG_IDENTITY
                || !card.impus().stream().allMatch(SHORT_IDENTITY.asMatchPredicate())) {
            profile.personalise(card);
        }
        mostImpusChecked = Math.max(mostImpusChecked, card.impus().size());
    }

    /** A row that is simply repeated does no harm. */
    private void requireSame(Staging.Row row, Staging.Row earlier) {
        if (!earlier.subscriber().equals(row.subscriber()) || !earlier.card().equals(row.card())) {
            throw row.asGiven()
                    .refusal((earlier.imsi().equals(row.imsi())
                                    ? "imsi: " + row.imsi()
                                    : "impi: " + row.subscriber().impi())
                            + " is also at "
                            + earlier.asGiven().origin().orElse("an earlier place") + ", with other values");
        }
    }

    /** One commit in the AuC decides, and {@link CardSettlement} makes the cards follow. */
    @Override
    public synchronized Summary commit() {
        OperatorKeys.remember(stores.folder(), operatorKeys);
        stores.recover();
        Provisioning provisioning = stores.subscribers().provisioning();
        CardSettlement cards = new CardSettlement(provisioning, stores.cards(), staging);
        summary = new Summary(0, 0, 0, 0, 0);
        published = false;
        staging.beginCommit(profile.snapshot());
        try {
            provisioning.admit(staging.name(), turn -> {
                write(turn);
                List<Impi> outdated = turn.publish();
                published = true;
                onChanged.accept(outdated);
                turn.complete();
                cards.replaceCards(turn);
                staging.endCommit();
            });
        } catch (RuntimeException e) {
            recover(cards);
            if (!published) {
                throw e;
            }
        }
        if (summary.replaced() + summary.kept() > 0) {
            onChanged.accept(List.of());
        }
        return summary;
    }

    private void recover(CardSettlement cards) {
        try {
            cards.recover();
        } catch (LabException e) {
            LOG.warn(
                    published
                            ? "The import is stored, but what it changes in earlier subscribers may have to wait: {}"
                            : "What the import has left will be cleared later: {}",
                    e.getMessage());
            stores.recoverLater(staging.folder());
        }
    }

    private void write(Provisioning.Turn turn) {
        String cardProfile = profile.snapshot();
        staging.forEachBatch(batch -> {
            Merger.Plan plan = merger.plan(batch, turn.read(records -> Merger.Present.in(records, batch)));
            CompletionStage<?> cards = stores.cards()
                    .putLater(plan.added.stream().map(Staging.Row::card).toList(), cardProfile);
            turn.write(plan.added.stream().map(Staging.Row::subscriber).toList(), plan.amendments, clock.instant());
            staging.addReplacements(plan.replacements);
            Futures.await(cards);
            summary = plan.addedTo(summary);
        });
    }

    @Override
    public void close() {
        staging.close();
    }
}

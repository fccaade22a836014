package org.gbalab.subscribers.internal;

import static org.gbalab.protocol.internal.subscriber.Attributes.CHANGED;
import static org.gbalab.protocol.internal.subscriber.Attributes.GBA;
import static org.gbalab.protocol.internal.subscriber.Attributes.IMPI;
import static org.gbalab.protocol.internal.subscriber.Attributes.IMPUS;
import static org.gbalab.protocol.internal.subscriber.Attributes.IMSI;
import static org.gbalab.protocol.internal.subscriber.Attributes.MSISDN;
import static org.gbalab.protocol.internal.subscriber.Attributes.SQN;
import static org.gbalab.protocol.internal.subscriber.Attributes.USS;

import java.sql.SQLException;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.gbalab.actors.internal.Settings;
import org.gbalab.auc.internal.Records;
import org.gbalab.auc.internal.Subscription;
import org.gbalab.protocol.aka.Op;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.subscriber.AlgorithmFields;
import org.gbalab.protocol.internal.subscriber.Attributes;
import org.gbalab.protocol.internal.subscriber.Msisdn;
import org.gbalab.protocol.internal.subscriber.Plmn;
import org.gbalab.protocol.internal.subscriber.SubscriberData;
import org.gbalab.uicc.internal.CardOrder;
import org.gbalab.uicc.internal.CardProfile;

/** An intake into the stores of this process. */
final class LocalIntake implements Intake {
    /** Only identities of about this length can be too long for a card's records. */
    private static final int LONG_IDENTITY = 200;

    /** A subscriber as it was given, and as it reads. */
    record Candidate(IntakeRow row, Enrolment enrolment) {
        SubscriberData stated() {
            return row.stated();
        }

        Subscription subscription() {
            return enrolment.subscription();
        }
    }

    private final Stores stores;
    private final Plmn home;
    private final String keyCenter;
    private final CardProfile profile;
    private final Existing policy;
    private final boolean allowLowerSqn;
    private final InstantSource clock;
    private final Consumer<Impi> onChanged;
    private final Staging staging;
    private final Set<Op> operatorKeys = new HashSet<>();
    private int mostImpusChecked = -1;

    /** {@code onChanged} is told of each earlier record that no longer holds. */
    LocalIntake(Stores stores, Fields options, Settings settings, InstantSource clock, Consumer<Impi> onChanged) {
        options.requireOnly(OPTIONS);
        this.stores = stores;
        home = settings.plmn();
        keyCenter = settings.text("key-center.name");
        this.clock = clock;
        this.onChanged = onChanged;
        profile = CardProfile.of(options);
        policy = options.choice("existing", Existing.class).orElse(Existing.REFUSE);
        allowLowerSqn = options.flag("allowLowerSqn").orElse(false);
        staging = new Staging(stores.staging());
    }

    @Override
    public synchronized void stage(List<IntakeRow> subscribers) {
        List<Candidate> candidates = subscribers.stream().map(this::read).toList();
        candidates.forEach(this::check);
        staging.add(candidates, this::requireSame);
        stores.subscribers().transact(records -> {
            for (Candidate candidate : candidates) {
                existing(records, candidate);
            }
            return true;
        });
    }

    private Candidate read(IntakeRow row) {
        return new Candidate(row, row.read(stated -> Enrolment.of(stated, home, keyCenter)));
    }

    /** Cards are built when they are first used, so whatever could fail then has to fail now. */
    private void check(Candidate candidate) {
        CardOrder card = candidate.enrolment().card();
        if (card.impus().size() > mostImpusChecked
                || card.impi().text().length() > LONG_IDENTITY
                || card.impus().size() > LONG_IDENTITY
                || card.impus().stream().anyMatch(impu -> !impu.matches("\\p{ASCII}{1," + LONG_IDENTITY + "}"))) {
            profile.personalise(card);
        }
        mostImpusChecked = Math.max(mostImpusChecked, card.impus().size());
        candidate
                .enrolment()
                .op()
                .filter(op -> operatorKeys.size() < OperatorKeys.LIMIT)
                .ifPresent(operatorKeys::add);
    }

    /** A row that is simply repeated does no harm. */
    private void requireSame(Candidate candidate, IntakeRow earlierRow) {
        Enrolment earlier = read(earlierRow).enrolment();
        if (!earlier.subscription().equals(candidate.subscription())
                || !earlier.card().equals(candidate.enrolment().card())) {
            boolean sameImsi = earlier.subscription()
                    .imsi()
                    .equals(candidate.subscription().imsi());
            throw candidate
                    .row()
                    .refusal((sameImsi
                                    ? "imsi: " + earlier.subscription().imsi()
                                    : "impi: " + earlier.subscription().impi())
                            + " is also at "
                            + earlierRow.origin().orElse("an earlier place") + ", with other values");
        }
    }

    /** The record that the lab has for this IMSI, if the policy lets the candidate meet it. */
    private Optional<Subscription> existing(Records records, Candidate candidate) throws SQLException {
        Subscription wanted = candidate.subscription();
        Optional<Subscription> stored = records.peek(wanted.imsi());
        if (stored.isPresent() && policy == Existing.REFUSE) {
            throw candidate
                    .row()
                    .refusal("there is already a subscriber with IMSI " + wanted.imsi() + "; remove it first");
        }
        List<String> differences =
                stored.map(old -> differences(old, candidate)).orElse(List.of());
        if (!differences.isEmpty() && policy != Existing.REPLACE) {
            throw candidate
                    .row()
                    .refusal("the lab has IMSI " + wanted.imsi() + " with another " + String.join(", ", differences)
                            + "; use --replace to replace it and its card");
        }
        if (!differences.isEmpty()) {
            stores.cards().requireFree(wanted.imsi());
        }
        if (stored.isEmpty() || !differences.isEmpty()) {
            Optional<Imsi> holder =
                    records.peek(wanted.impi()).map(Subscription::imsi).filter(other -> !other.equals(wanted.imsi()));
            if (holder.isPresent()) {
                throw candidate.row().refusal("the IMPI " + wanted.impi() + " already belongs to IMSI " + holder.get());
            }
        }
        return stored;
    }

    /** What the candidate does not state is no difference, and neither is SQN or a further phone number. */
    private static List<String> differences(Subscription stored, Candidate candidate) {
        SubscriberData old = stored.toData();
        SubscriberData wanted = candidate.subscription().toData();
        SubscriberData stated = candidate.stated();
        return Attributes.names(attribute -> {
            if (attribute.equals(MSISDN)) {
                return !lostIdentities(stored, stated).isEmpty();
            }
            if (attribute.equals(SQN)
                    || (attribute.equals(IMPUS) && old.stated(IMPUS).equals(stated.stated(IMPUS)))) {
                return false;
            }
            return (stated.has(attribute) || AlgorithmFields.ATTRIBUTES.contains(attribute))
                    && !old.stated(attribute).equals(wanted.stated(attribute));
        });
    }

    /** The identities of the stored phone numbers that are not among the stated ones. */
    private static List<String> lostIdentities(Subscription stored, SubscriberData stated) {
        List<Msisdn> numbers = Msisdn.statedIn(stated);
        String domain = stored.impi().domain();
        return Msisdn.among(stored.gba().impus(), domain).stream()
                .filter(number -> !numbers.isEmpty() && !numbers.contains(number))
                .flatMap(number -> number.identities(domain).stream())
                .toList();
    }

    /** The AuC's one transaction decides. A crash can leave only cards without a subscriber, which the next intake replaces. */
    @Override
    public synchronized Summary commit() {
        OperatorKeys.remember(stores.folder(), operatorKeys);
        Tally tally = stores.subscribers().provision(records -> {
            Tally counted = new Tally();
            for (List<IntakeRow> batch = staging.after("");
                    !batch.isEmpty();
                    batch = staging.after(
                            batch.get(batch.size() - 1).stated().get(IMSI).digits())) {
                List<CardOrder> cards = new ArrayList<>();
                for (IntakeRow row : batch) {
                    write(records, read(row), counted).ifPresent(cards::add);
                }
                stores.cards().put(cards, profile);
            }
            return counted;
        });
        tally.changed.forEach(onChanged);
        return new Summary(tally.added, tally.replaced, tally.kept, tally.sqnNotLowered, tally.msisdnAdded);
    }

    /** Returns the card to make, if any. */
    private Optional<CardOrder> write(Records records, Candidate candidate, Tally tally) throws SQLException {
        Optional<Subscription> stored = existing(records, candidate);
        Subscription wanted = candidate.subscription();
        if (stored.isEmpty()) {
            tally.added++;
            records.add(wanted, clock.instant());
            return Optional.of(candidate.enrolment().card());
        }
        Subscription old = records.find(wanted.imsi()).orElseThrow();
        boolean stated = candidate.stated().has(SQN);
        boolean lower = wanted.sqn().value() < old.sqn().value();
        Sqn sqn = stated && (!lower || allowLowerSqn) ? wanted.sqn() : old.sqn();
        tally.sqnNotLowered += stated && lower && !allowLowerSqn ? 1 : 0;
        if (differences(old, candidate).isEmpty()) {
            tally.kept++;
            Subscription numbered = withNumbers(old, candidate.row(), sqn);
            if (!numbered.gba().equals(old.gba())) {
                tally.msisdnAdded++;
                records.replace(old, numbered, clock.instant());
                tally.changed.add(old.impi());
            } else if (!sqn.equals(old.sqn())) {
                records.setSqn(old.impi(), sqn);
                tally.changed.add(old.impi());
            }
            return Optional.empty();
        }
        tally.replaced++;
        tally.changed.add(old.impi());
        Enrolment replacement = candidate
                .row()
                .read(given -> Enrolment.of(carriedOver(old, given).plus(given).with(SQN, sqn), home, keyCenter));
        records.replace(old, replacement.subscription(), clock.instant());
        return Optional.of(replacement.card());
    }

    private static Subscription withNumbers(Subscription old, IntakeRow row, Sqn sqn) {
        return row.stated().has(MSISDN)
                ? row.read(stated -> Subscription.of(Msisdn.expand(
                        old.toData().with(MSISDN, stated.get(MSISDN)).with(SQN, sqn))))
                : old;
    }

    /** What a replacement keeps: all that the newcomer neither states nor implies. */
    private static SubscriberData carriedOver(Subscription old, SubscriberData stated) {
        List<String> impus = new ArrayList<>(old.gba().impus());
        impus.removeAll(lostIdentities(old, stated));
        SubscriberData kept = old.toData().without(AlgorithmFields.ATTRIBUTES).without(CHANGED, IMPUS);
        if (stated.has(GBA)) {
            kept = kept.without(USS);
        }
        return stated.has(IMPI) || impus.isEmpty() ? kept : kept.with(IMPUS, List.copyOf(impus));
    }

    @Override
    public void close() {
        staging.close();
    }

    private static final class Tally {
        final List<Impi> changed = new ArrayList<>();
        int added;
        int replaced;
        int kept;
        int sqnNotLowered;
        int msisdnAdded;
    }
}

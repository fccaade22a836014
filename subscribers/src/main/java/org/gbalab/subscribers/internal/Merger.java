package org.gbalab.subscribers.internal;

import static org.gbalab.protocol.internal.subscriber.Attributes.CHANGED;
import static org.gbalab.protocol.internal.subscriber.Attributes.GBA;
import static org.gbalab.protocol.internal.subscriber.Attributes.IMPI;
import static org.gbalab.protocol.internal.subscriber.Attributes.IMPUS;
import static org.gbalab.protocol.internal.subscriber.Attributes.MSISDN;
import static org.gbalab.protocol.internal.subscriber.Attributes.SQN;
import static org.gbalab.protocol.internal.subscriber.Attributes.USS;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.gbalab.auc.internal.Amendment;
import org.gbalab.auc.internal.Records;
import org.gbalab.auc.internal.SubscriberRow;
import org.gbalab.auc.internal.Subscription;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.internal.subscriber.AlgorithmFields;
import org.gbalab.protocol.internal.subscriber.Attributes;
import org.gbalab.protocol.internal.subscriber.Msisdn;
import org.gbalab.protocol.internal.subscriber.SubscriberData;
import org.gbalab.uicc.internal.CardStore;

/** Decides what becomes of an intake's subscribers where they meet those of the lab. It changes nothing itself. */
record Merger(
        Intake.Existing policy, boolean allowLowerSqn, Function<SubscriberData, Enrolment> enrol, CardStore cards) {
    /** What the lab has under the IMSIs and IMPIs of one batch. */
    record Present(Map<String, Subscription> byImsi, Map<String, String> imsiByImpi) {
        static Present in(Records records, List<Staging.Row> batch) throws SQLException {
            return new Present(
                    records
                            .withImsis(batch.stream()
                                    .map(Staging.Row::imsi)
                                    .distinct()
                                    .toList())
                            .stream()
                            .collect(Collectors.toMap(stored -> stored.imsi().digits(), stored -> stored)),
                    records.holdersOf(batch.stream()
                            .map(row -> row.subscriber().impi())
                            .distinct()
                            .toList()));
        }
    }

    /** What one batch is to change. */
    static final class Plan {
        final List<Staging.Row> added = new ArrayList<>();
        final List<Staging.Row> replacements = new ArrayList<>();
        final List<Amendment> amendments = new ArrayList<>();
        private int kept;
        private int sqnNotLowered;
        private int msisdnAdded;

        Intake.Summary addedTo(Intake.Summary sum) {
            return new Intake.Summary(
                    sum.added() + added.size(),
                    sum.replaced() + replacements.size(),
                    sum.kept() + kept,
                    sum.sqnNotLowered() + sqnNotLowered,
                    sum.msisdnAdded() + msisdnAdded);
        }
    }

    /** Refuses what the policy does not allow. */
    Plan plan(List<Staging.Row> batch, Present present) {
        Plan plan = new Plan();
        for (Staging.Row row : batch) {
            Subscription old = present.byImsi().get(row.imsi());
            if (old == null) {
                requireImpiFree(row, present);
                plan.added.add(row);
            } else {
                merge(row, old, present, plan);
            }
        }
        return plan;
    }

    private void merge(Staging.Row row, Subscription old, Present present, Plan plan) {
        IntakeRow given = row.asGiven();
        if (policy == Intake.Existing.REFUSE) {
            throw given.refusal("there is already a subscriber with IMSI " + old.imsi() + "; remove it first");
        }
        Subscription wanted = given.read(enrol).subscription();
        boolean stated = given.stated().has(SQN);
        boolean lower = stated && wanted.sqn().value() < old.sqn().value();
        boolean lowers = lower && allowLowerSqn;
        Sqn sqn = stated && (!lower || lowers) ? wanted.sqn() : old.sqn();
        plan.sqnNotLowered += lower && !lowers ? 1 : 0;

        List<String> differences = differences(old, wanted, given.stated());
        if (differences.isEmpty()) {
            Subscription numbered = given.read(data -> withNumbers(old, data, sqn));
            boolean gainsNumbers = !numbered.gba().equals(old.gba());
            plan.kept++;
            plan.msisdnAdded += gainsNumbers ? 1 : 0;
            if (gainsNumbers || !sqn.equals(old.sqn())) {
                plan.amendments.add(new Amendment(SubscriberRow.of(numbered), gainsNumbers, lowers));
            }
            return;
        }
        if (policy != Intake.Existing.REPLACE) {
            throw given.refusal("the lab has IMSI " + old.imsi() + " with another " + String.join(", ", differences)
                    + "; use --replace to replace it and its card");
        }
        cards.requireFree(old.imsi());
        requireImpiFree(row, present);
        Staging.Row replacement = Staging.Row.of(
                given,
                given.read(data -> enrol.apply(carriedOver(old, data).plus(data).with(SQN, sqn))));
        plan.replacements.add(replacement);
        plan.amendments.add(new Amendment(replacement.subscriber(), true, lowers));
    }

    private static void requireImpiFree(Staging.Row row, Present present) {
        String holder = present.imsiByImpi().get(row.subscriber().impi());
        if (holder != null && !holder.equals(row.imsi())) {
            throw row.asGiven().refusal("the IMPI " + row.subscriber().impi() + " already belongs to IMSI " + holder);
        }
    }

    /** What the candidate does not state is no difference, and neither is SQN or a further phone number. */
    private static List<String> differences(Subscription stored, Subscription candidate, SubscriberData stated) {
        SubscriberData old = stored.toData();
        SubscriberData wanted = candidate.toData();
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

    private static Subscription withNumbers(Subscription old, SubscriberData stated, Sqn sqn) {
        SubscriberData kept = old.toData().with(SQN, sqn);
        return Subscription.of(stated.has(MSISDN) ? Msisdn.expand(kept.with(MSISDN, stated.get(MSISDN))) : kept);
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
}

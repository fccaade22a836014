package org.gbalab.subscribers.internal;

import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import org.gbalab.actors.internal.Futures;
import org.gbalab.auc.internal.Provisioning;
import org.gbalab.auc.internal.SubscriberRow;
import org.gbalab.uicc.internal.CardStore;

/**
 * Makes the cards of an intake agree with the AuC, which is another store. New cards are written before the AuC publishes the
 * intake, and replaced ones after. So whatever the AuC's outcome, and also after a crash, its records say what is left to do.
 */
record CardSettlement(Provisioning provisioning, CardStore cards, Staging staging) {
    /** After a commit that failed or was cut short, before or after it was published. */
    void recover() {
        provisioning.windUp(staging.name());
        // Without a turn, it could take the cards of another process's unpublished intake for orphans.
        provisioning.admit(UUID.randomUUID().toString(), turn -> {
            replaceCards(turn);
            staging.forEachBatch(batch -> {
                Map<String, SubscriberRow> stored = stored(turn, batch);
                cards.discard(batch.stream()
                        .map(Staging.Row::imsi)
                        .filter(imsi -> !stored.containsKey(imsi))
                        .toList());
            });
        });
        staging.endCommit();
    }

    /** Of those subscribers whose new record the AuC has. */
    void replaceCards(Provisioning.Turn turn) {
        staging.forEachBatchOfReplacements(batch -> {
            Map<String, SubscriberRow> stored = stored(turn, batch);
            Futures.await(cards.putLater(
                    batch.stream()
                            .filter(row -> stored.containsKey(row.imsi())
                                    && row.subscriber().matches(stored.get(row.imsi())))
                            .map(Staging.Row::card)
                            .toList(),
                    staging.cardProfile()));
        });
    }

    private static Map<String, SubscriberRow> stored(Provisioning.Turn turn, List<Staging.Row> batch) {
        return turn
                .read(records ->
                        records.withImsis(batch.stream().map(Staging.Row::imsi).toList()))
                .stream()
                .map(SubscriberRow::of)
                .collect(Collectors.toMap(SubscriberRow::imsi, row -> row));
    }
}

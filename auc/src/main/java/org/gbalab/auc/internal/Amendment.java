package org.gbalab.auc.internal;

import java.sql.SQLException;
import java.time.Instant;
import org.gbalab.protocol.aka.Sqn;

/**
 * What an import changes in a subscriber that is there already. Vectors are issued until it takes effect, so the SQN is settled
 * only then.
 *
 * @param rewrites whether more than the SQN changes
 * @param lowers whether the row's SQN holds even if the stored one is higher
 */
public record Amendment(SubscriberRow row, boolean rewrites, boolean lowers) {
    void applyTo(Subscription old, Records records, Instant now) throws SQLException {
        long sqn = lowers ? row.sqn() : Math.max(row.sqn(), old.sqn().value());
        if (rewrites) {
            records.replace(old, new SubscriberRow(row.imsi(), row.impi(), sqn, row.fields()).toSubscription(now), now);
        } else {
            records.setSqn(old.impi(), new Sqn(sqn));
        }
    }
}

package org.gbalab.auc.internal;

import static org.gbalab.protocol.internal.subscriber.Attributes.CHANGED;
import static org.gbalab.protocol.internal.subscriber.Attributes.IMPI;
import static org.gbalab.protocol.internal.subscriber.Attributes.IMSI;
import static org.gbalab.protocol.internal.subscriber.Attributes.SQN;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.internal.sip.PublicIdentity;
import org.gbalab.protocol.internal.subscriber.SubscriberData;
import org.gbalab.store.internal.Json;

/**
 * A subscription as the store keeps it, so that an import can pass it on without reading it again.
 *
 * @param fields the JSON of all that has no column, with the keys
 */
public record SubscriberRow(String imsi, String impi, long sqn, String fields) {
    public static SubscriberRow of(Subscription subscription) {
        return new SubscriberRow(
                subscription.imsi().digits(),
                subscription.impi().text(),
                subscription.sqn().value(),
                Json.text(
                        subscription.toData().without(IMSI, IMPI, SQN, CHANGED).toTextWithSecrets()));
    }

    /** Reads the columns of these names. */
    public static SubscriberRow read(ResultSet row) throws SQLException {
        return new SubscriberRow(
                row.getString("imsi"), row.getString("impi"), row.getLong("sqn"), row.getString("fields"));
    }

    /** Whether the two differ in nothing but their SQN. */
    public boolean matches(SubscriberRow other) {
        return imsi.equals(other.imsi) && impi.equals(other.impi) && fields.equals(other.fields);
    }

    Subscription toSubscription(Instant changed) {
        return Subscription.of(
                SubscriberData.read(Json.fields(Json.parse(fields)).plus(Map.of(IMSI.name(), imsi, IMPI.name(), impi)))
                        .with(SQN, new Sqn(sqn))
                        .with(CHANGED, changed));
    }

    /** The listed public identities, in their canonical form. */
    List<String> identities() {
        return AucSchema.identitiesIn(fields).stream()
                .map(PublicIdentity::canonical)
                .toList();
    }

    /** SQLite has no checksums, and a flipped bit could lower an SQN. This is a stored format. */
    static long check(String impi, long sqn) {
        CRC32 crc = new CRC32();
        crc.update(
                Octets.join(Octets.utf8(impi), Octets.ofNumber(sqn, Long.BYTES)).toArray());
        return crc.getValue();
    }

    @Override
    public String toString() {
        return "the record of IMSI " + imsi;
    }
}

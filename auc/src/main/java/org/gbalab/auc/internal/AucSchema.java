package org.gbalab.auc.internal;

import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.internal.sip.Address;
import org.gbalab.protocol.internal.sip.PublicIdentity;
import org.gbalab.protocol.internal.subscriber.GussFields;
import org.gbalab.store.internal.Json;
import org.gbalab.store.internal.Schema;
import org.gbalab.store.internal.Sql;

/** The AuC's tables, format by format. */
final class AucSchema {
    static final Schema SCHEMA = new Schema(
            "auc",
            List.of(
                    List.of(
                            "CREATE TABLE subscriber (imsi TEXT PRIMARY KEY, impi TEXT NOT NULL UNIQUE, sqn BIGINT NOT NULL, changed BIGINT NOT NULL, fields TEXT NOT NULL)",
                            "CREATE TABLE guss_clock (earliest BIGINT NOT NULL)",
                            "INSERT INTO guss_clock VALUES (0)"),
                    List.of(
                            "CREATE TABLE registration (impi TEXT PRIMARY KEY, server TEXT NOT NULL)",
                            "ALTER TABLE subscriber ADD COLUMN sqn_check BIGINT",
                            "CREATE TABLE reservations (total BIGINT NOT NULL)",
                            "INSERT INTO reservations VALUES (0)"),
                    List.of(
                            "ALTER TABLE registration ADD COLUMN state TEXT NOT NULL DEFAULT 'registered'",
                            "ALTER TABLE registration ADD COLUMN imsi TEXT NOT NULL DEFAULT ''",
                            "ALTER TABLE registration ADD COLUMN host TEXT NOT NULL DEFAULT ''",
                            "ALTER TABLE registration ADD COLUMN realm TEXT NOT NULL DEFAULT ''",
                            "CREATE INDEX registration_imsi ON registration (imsi)",
                            "CREATE TABLE public_identity (impu TEXT NOT NULL, imsi TEXT NOT NULL, PRIMARY KEY (impu, imsi))",
                            "CREATE TABLE termination (host TEXT NOT NULL, impi TEXT NOT NULL, realm TEXT NOT NULL, impu TEXT NOT NULL, tries INTEGER NOT NULL, PRIMARY KEY (host, impi))"),
                    List.of(
                            "CREATE TABLE provisioning (published BIGINT NOT NULL, intake TEXT NOT NULL, phase TEXT NOT NULL, steps BIGINT NOT NULL, changes BIGINT NOT NULL)",
                            "INSERT INTO provisioning VALUES (0, '', 'idle', 0, 0)",
                            "ALTER TABLE subscriber ADD COLUMN edition BIGINT NOT NULL DEFAULT 0",
                            "CREATE INDEX subscriber_edition ON subscriber (edition) WHERE edition > 0",
                            "CREATE TABLE amendment (imsi TEXT PRIMARY KEY, impi TEXT NOT NULL, sqn BIGINT NOT NULL, fields TEXT NOT NULL, rewrites INTEGER NOT NULL, lowers INTEGER NOT NULL, made BIGINT NOT NULL)",
                            "CREATE TABLE outdated (number BIGINT PRIMARY KEY, impi TEXT NOT NULL)")),
            Map.of(3, AucSchema::fillFormat3));

    private static final String ADD_IDENTITY = "INSERT INTO public_identity VALUES (?, ?) ON CONFLICT DO NOTHING";

    private record Pair(String key, String value) {}

    private AucSchema() {}

    private static void fillFormat3(Sql sql) throws SQLException {
        indexIdentities(sql);
        for (Pair registration : pairs(sql, "SELECT impi, server FROM registration")) {
            String impi = registration.key();
            // An IMPI that is nobody's own is a derived one, which starts with the IMSI.
            String imsi = sql.first("SELECT imsi FROM subscriber WHERE impi = ?", row -> row.getString(1), impi)
                    .orElse(impi.replaceFirst("@.*", ""));
            // Format 2 did not keep the S-CSCF's Origin-Host, which as a rule is the host in its SIP name.
            String host = Address.bare(registration.value()).replaceFirst(".*@", "");
            sql.update("UPDATE registration SET imsi = ?, host = ? WHERE impi = ?", imsi, host, impi);
        }
    }

    private static void indexIdentities(Sql sql) throws SQLException {
        String page =
                "SELECT imsi, fields FROM subscriber WHERE imsi > ? AND fields LIKE '%impus%' ORDER BY imsi LIMIT 1000";
        for (List<Pair> rows = pairs(sql, page, "");
                !rows.isEmpty();
                rows = pairs(sql, page, rows.get(rows.size() - 1).key())) {
            for (Pair subscriber : rows) {
                for (String impu : identitiesIn(subscriber.value())) {
                    sql.update(ADD_IDENTITY, PublicIdentity.canonical(impu), subscriber.key());
                }
            }
        }
    }

    /** A damaged record must not keep the others from opening. It is reported whenever it is used. */
    static List<String> identitiesIn(String fields) {
        if (!fields.contains("impus")) {
            return List.of();
        }
        try {
            return GussFields.read(Json.fields(Json.parse(fields))).impus();
        } catch (BadInputException e) {
            return List.of();
        }
    }

    private static List<Pair> pairs(Sql sql, String query, Object... parameters) throws SQLException {
        return sql.query(query, row -> new Pair(row.getString(1), row.getString(2)), parameters);
    }
}

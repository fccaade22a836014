package org.gbalab.auc.internal;

import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.store.internal.Sql;

/** The subscribers whose records have lately been changed or removed, numbered without gaps. It works inside one transaction. */
record ChangeLog(Sql sql) {
    private static final int KEPT = 100_000;
    private static final int PAGE = 1000;

    /** The lock on the counter makes the numbers appear in their order. */
    void add(Impi impi) throws SQLException {
        long number = sql.first(
                        "UPDATE provisioning SET changes = changes + 1 RETURNING changes", row -> row.getLong(1))
                .orElseThrow();
        sql.update("INSERT INTO outdated VALUES (?, ?)", number, impi.text());
        if (number % PAGE == 0) {
            sql.update("DELETE FROM outdated WHERE number <= ?", number - KEPT);
        }
    }

    long latest() throws SQLException {
        return sql.first("SELECT changes FROM provisioning", row -> row.getLong(1))
                .orElseThrow();
    }

    /** The IMPIs of the next few changes. Empty if the log does not go on from {@code number}. */
    List<String> after(long number) throws SQLException {
        List<Map.Entry<Long, String>> rows = sql.query(
                "SELECT number, impi FROM outdated WHERE number > ? ORDER BY number LIMIT ?",
                row -> Map.entry(row.getLong(1), row.getString(2)),
                number,
                PAGE);
        return rows.isEmpty() || rows.get(0).getKey() != number + 1
                ? List.of()
                : rows.stream().map(Map.Entry::getValue).toList();
    }
}

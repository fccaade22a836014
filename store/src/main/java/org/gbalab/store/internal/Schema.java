package org.gbalab.store.internal;

import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.gbalab.protocol.LabException;

/**
 * The tables of one kind of store.
 *
 * @param migrations the statements that lead to each format version, from 1 on. A released one is never edited
 * @param conversions by format version: what follows its statements, and cannot be said in SQL
 */
public record Schema(String name, List<List<String>> migrations, Map<Integer, Conversion> conversions) {
    /** Fills a format's new tables and columns from the old ones. */
    public interface Conversion {
        void run(Sql sql) throws SQLException;
    }

    public Schema(String name, List<List<String>> migrations) {
        this(name, migrations, Map.of());
    }

    void migrate(Sql sql, Engine engine) throws SQLException {
        engine.lockSchema(sql);
        sql.update("CREATE TABLE IF NOT EXISTS store_format (name TEXT PRIMARY KEY, version INTEGER NOT NULL)");
        int version = sql.first("SELECT version FROM store_format WHERE name = ?", row -> row.getInt(1), name)
                .orElse(0);
        if (version > migrations.size()) {
            throw new LabException(engine + " has format " + version + ", but this gbalab reads up to format "
                    + migrations.size() + "; use a newer gbalab");
        }
        for (int next = version + 1; next <= migrations.size(); next++) {
            for (String statement : migrations.get(next - 1)) {
                sql.patiently(same -> same.update(statement));
            }
            sql.patiently(conversions.getOrDefault(next, unused -> {}));
            sql.update(
                    "INSERT INTO store_format VALUES (?, ?) ON CONFLICT (name) DO UPDATE SET version = excluded.version",
                    name,
                    migrations.size());
        }
    }
}

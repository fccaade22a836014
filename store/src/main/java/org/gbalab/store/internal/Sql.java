package org.gbalab.store.internal;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** One connection, inside a transaction. Values reach it only as parameters. */
public final class Sql {
    /** Reads the current row. */
    public interface RowReader<T> {
        T read(ResultSet row) throws SQLException;
    }

    private static final int PATIENT_MILLIS = 600_000;
    private static final int CHUNK = 100;
    private static final String LIST = "(...)";

    private final Engine engine;
    private final Connection connection;
    private final Map<String, PreparedStatement> prepared = new HashMap<>();

    Sql(Engine engine) throws SQLException {
        this.engine = engine;
        connection = engine.connect();
    }

    /** Returns how many rows changed. */
    public int update(String statement, Object... parameters) throws SQLException {
        return prepare(statement, parameters).executeUpdate();
    }

    public <T> List<T> query(String statement, RowReader<T> reader, Object... parameters) throws SQLException {
        List<T> rows = new ArrayList<>();
        try (ResultSet result = prepare(statement, parameters).executeQuery()) {
            while (result.next()) {
                rows.add(reader.read(result));
            }
        }
        return rows;
    }

    public <T> Optional<T> first(String statement, RowReader<T> reader, Object... parameters) throws SQLException {
        return query(statement, reader, parameters).stream().findFirst();
    }

    /** As {@link #first}, and no other writer can change that row until the transaction ends. */
    public <T> Optional<T> firstForUpdate(String statement, RowReader<T> reader, Object... parameters)
            throws SQLException {
        return first(statement + engine.forUpdate(), reader, parameters);
    }

    /** Inserts with few statements. {@code statement} has {@code (...)} in place of the rows. Returns how many changed. */
    public <T> int insertAll(String statement, List<T> items, Function<T, List<?>> row) throws SQLException {
        int changed = 0;
        for (int from = 0; from < items.size(); ) {
            int count = items.size() - from >= CHUNK ? CHUNK : 1;
            List<Object> values = new ArrayList<>();
            items.subList(from, from + count).forEach(item -> values.addAll(row.apply(item)));
            String rows = String.join(",", Collections.nCopies(count, marks(values.size() / count)));
            changed += update(statement.replace(LIST, rows), values.toArray());
            from += count;
        }
        return changed;
    }

    /** As {@link #query}, for a statement with {@code IN (...)} and any number of distinct keys. */
    public <T> List<T> queryAmong(String statement, RowReader<T> reader, List<String> keys) throws SQLException {
        List<T> rows = new ArrayList<>();
        for (Object[] chunk : chunks(keys)) {
            rows.addAll(query(statement.replace(LIST, marks(CHUNK)), reader, chunk));
        }
        return rows;
    }

    /** As {@link #update}, for a statement with {@code IN (...)} and any number of keys. */
    public void updateAmong(String statement, List<String> keys) throws SQLException {
        for (Object[] chunk : chunks(keys)) {
            update(statement.replace(LIST, marks(CHUNK)), chunk);
        }
    }

    /** The last is filled up with its last key, so that one prepared statement serves for all. */
    private List<Object[]> chunks(List<String> keys) throws SQLException {
        engine.planAfresh(this);
        List<Object[]> chunks = new ArrayList<>();
        for (int from = 0; from < keys.size(); from += CHUNK) {
            Object[] chunk = new Object[CHUNK];
            for (int i = 0; i < CHUNK; i++) {
                chunk[i] = keys.get(Math.min(from + i, keys.size() - 1));
            }
            chunks.add(chunk);
        }
        return chunks;
    }

    private static String marks(int count) {
        return "(?" + ",?".repeat(count - 1) + ")";
    }

    /** Runs statements that take as long as a table is large. */
    void patiently(Schema.Conversion work) throws SQLException {
        int usual = connection.getNetworkTimeout();
        connection.setNetworkTimeout(Runnable::run, PATIENT_MILLIS);
        work.run(this);
        connection.setNetworkTimeout(Runnable::run, usual);
    }

    /** Drops whatever has not been committed. */
    void close() throws SQLException {
        connection.close();
    }

    /** The driver finalises a statement that fails, so none is trusted after an error. */
    void forgetStatements() throws SQLException {
        List<PreparedStatement> statements = List.copyOf(prepared.values());
        prepared.clear();
        for (PreparedStatement statement : statements) {
            statement.close();
        }
    }

    private PreparedStatement prepare(String statement, Object... parameters) throws SQLException {
        PreparedStatement ready = prepared.get(statement);
        if (ready == null) {
            ready = connection.prepareStatement(statement);
            prepared.put(statement, ready);
        }
        for (int i = 0; i < parameters.length; i++) {
            ready.setObject(i + 1, parameters[i]);
        }
        return ready;
    }
}

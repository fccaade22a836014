package org.gbalab.subscribers.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.gbalab.actors.internal.Futures;
import org.gbalab.auc.internal.SubscriberRow;
import org.gbalab.protocol.LabException;
import org.gbalab.store.internal.Database;
import org.gbalab.store.internal.Json;
import org.gbalab.store.internal.PrivateFiles;
import org.gbalab.store.internal.Schema;
import org.gbalab.store.internal.TextFiles;
import org.gbalab.uicc.internal.CardStore;

/** The subscribers of an intake, on disk, so that memory does not grow with their number. */
final class Staging implements AutoCloseable {
    private static final Schema SCHEMA = new Schema(
            "intake",
            List.of(
                    List.of(
                            "CREATE TABLE candidate (imsi TEXT NOT NULL UNIQUE, impi TEXT NOT NULL UNIQUE, sqn BIGINT NOT NULL, fields TEXT NOT NULL, card TEXT NOT NULL, given TEXT NOT NULL)",
                            "CREATE TABLE replacement (imsi TEXT NOT NULL UNIQUE, impi TEXT NOT NULL, sqn BIGINT NOT NULL, fields TEXT NOT NULL, card TEXT NOT NULL, given TEXT NOT NULL)")));

    /** A subscriber in the form that the stores keep, and as it was {@code given}. Most are never read again. */
    record Row(SubscriberRow subscriber, CardStore.Blank card, String given) {
        static Row of(IntakeRow given, Enrolment enrolment) {
            return new Row(
                    SubscriberRow.of(enrolment.subscription()),
                    CardStore.Blank.of(enrolment.card()),
                    Json.text(given.write()));
        }

        String imsi() {
            return subscriber.imsi();
        }

        IntakeRow asGiven() {
            return IntakeRow.parse(Json.fields(Json.parse(given)));
        }

        private List<Object> columns() {
            return List.of(imsi(), subscriber.impi(), subscriber.sqn(), subscriber.fields(), card.order(), given);
        }

        private static Row read(ResultSet row) throws SQLException {
            SubscriberRow subscriber = SubscriberRow.read(row);
            return new Row(
                    subscriber, new CardStore.Blank(subscriber.imsi(), row.getString("card")), row.getString("given"));
        }

        @Override
        public String toString() {
            return subscriber.toString();
        }
    }

    private final Path folder;
    private final Database database;

    /** The folder's name is that of the intake. */
    Staging(Path folder) {
        this.folder = folder;
        database = Database.open(folder.resolve("staged.db"), SCHEMA);
    }

    Path folder() {
        return folder;
    }

    String name() {
        return folder.getFileName().toString();
    }

    /** {@code onClash} gets a row and the earlier one that has its IMSI or IMPI. If it returns, the later is dropped. */
    void add(List<Row> rows, BiConsumer<Row, Row> onClash) {
        database.call(sql -> {
            if (sql.insertAll("INSERT OR IGNORE INTO candidate VALUES (...)", rows, Row::columns) < rows.size()) {
                for (Row row : rows) {
                    sql
                            .query(
                                    "SELECT * FROM candidate WHERE imsi = ? OR impi = ?",
                                    Row::read,
                                    row.imsi(),
                                    row.subscriber().impi())
                            .stream()
                            .filter(kept -> !kept.equals(row))
                            .findFirst()
                            .ifPresent(earlier -> onClash.accept(row, earlier));
                }
            }
            return true;
        });
    }

    /** Subscribers that take the place of others. Their cards have to wait until the AuC has their keys. */
    void addReplacements(List<Row> rows) {
        database.call(sql -> sql.insertAll("REPLACE INTO replacement VALUES (...)", rows, Row::columns));
    }

    void forEachBatch(Consumer<List<Row>> reader) {
        forEachBatch("candidate", reader);
    }

    void forEachBatchOfReplacements(Consumer<List<Row>> reader) {
        forEachBatch("replacement", reader);
    }

    /** In order of IMSI. Each batch is fetched while the one before is being used. */
    private void forEachBatch(String table, Consumer<List<Row>> reader) {
        for (List<Row> rows = Futures.await(after(table, "")); !rows.isEmpty(); ) {
            CompletionStage<List<Row>> next =
                    after(table, rows.get(rows.size() - 1).imsi());
            reader.accept(rows);
            rows = Futures.await(next);
        }
    }

    private CompletionStage<List<Row>> after(String table, String imsi) {
        return database.submit(sql -> sql.query(
                "SELECT * FROM " + table + " WHERE imsi > ? ORDER BY imsi LIMIT ?", Row::read, imsi, Intake.BATCH));
    }

    /** From now on the stores may hold a part of this intake, so the folder stays until {@link #endCommit}. */
    void beginCommit(String cardProfile) {
        database.call(sql -> sql.update("DELETE FROM replacement"));
        PrivateFiles.write(profileIn(folder), cardProfile);
    }

    String cardProfile() {
        return TextFiles.read(profileIn(folder));
    }

    void endCommit() {
        try {
            Files.deleteIfExists(profileIn(folder));
        } catch (IOException e) {
            throw new LabException("cannot delete " + profileIn(folder) + ": " + PrivateFiles.reason(e), e);
        }
    }

    static boolean isCommitting(Path folder) {
        return Files.exists(profileIn(folder));
    }

    private static Path profileIn(Path folder) {
        return folder.resolve("card-profile");
    }

    @Override
    public void close() {
        database.close();
        if (Files.exists(folder) && !isCommitting(folder)) {
            PrivateFiles.deleteFolder(folder);
        }
    }
}

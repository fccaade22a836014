package org.gbalab.store.internal;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Optional;

/** Where a {@link Database} is, and the little in which the two kinds differ. Its text names it in messages. */
public sealed interface Engine permits Sqlite, Postgres {
    Connection connect() throws SQLException;

    /** The statement that starts a transaction which may write. */
    String begin();

    /** The statement that starts one which only reads, and waits for no writer. */
    String beginReading();

    /** What follows a SELECT, so that nobody else changes its rows before this transaction ends. */
    String forUpdate();

    /** Keeps others from migrating until this transaction ends. */
    void lockSchema(Sql sql) throws SQLException;

    /** For the rest of this transaction, no plan is used that was made while a table was smaller. */
    void planAfresh(Sql sql) throws SQLException;

    /** Whether this failure may pass by itself, as that of a server which is not up yet. */
    boolean isAway(SQLException failure);

    /** Whether the server gave the transaction up through no fault of its own, so that it may be run again. */
    boolean mayRetry(SQLException failure);

    /** What {@link #wasCommitted} knows the open transaction by. Empty if it wrote nothing, or if no answer can be lost. */
    Optional<String> transactionId(Sql sql) throws SQLException;

    /** Throws if the server cannot say. */
    boolean wasCommitted(Sql sql, String transactionId) throws SQLException;

    /** What is wrong, and what to do about it. */
    String remedy(SQLException failure);
}

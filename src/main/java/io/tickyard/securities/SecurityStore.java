package io.tickyard.securities;

import io.tickyard.market.Ranges;
import io.tickyard.platform.store.StoredValues;
import java.util.HashMap;
import java.util.Map;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.RowCallbackHandler;
import org.springframework.stereotype.Repository;
import org.springframework.transaction.support.TransactionTemplate;

/** The list in SQL, the same for SQLite and PostgreSQL. One process owns the store, so it is read once. */
@Repository
class SecurityStore {
    private final JdbcTemplate sql;
    private final TransactionTemplate transaction;

    SecurityStore(JdbcTemplate sql, TransactionTemplate transaction) {
        this.sql = sql;
        this.transaction = transaction;
    }

    SecurityList read() {
        Map<String, Ranges> settled = new HashMap<>();
        sql.query("SELECT * FROM tickers", (RowCallbackHandler)
                row -> settled.put(row.getString("symbol"), StoredValues.read(row.getString("settled"), Ranges.class)));
        return new SecurityList(new SecurityList.Content(
                sql.query(
                        "SELECT entry FROM securities",
                        (row, number) -> StoredValues.read(row.getString("entry"), Security.class)),
                settled));
    }

    /** Stores what has changed. An id is stored before any reply shows it. */
    synchronized void save(SecurityList list) {
        SecurityList.Content changes = list.takeChanges();
        if (changes.securities().isEmpty() && changes.settled().isEmpty()) {
            return;
        }
        try {
            transaction.executeWithoutResult(status -> write(changes));
        } catch (RuntimeException e) {
            list.giveBack(changes);
            throw e;
        }
    }

    private void write(SecurityList.Content changes) {
        sql.batchUpdate(
                "DELETE FROM securities WHERE id = ?",
                changes.securities().stream()
                        .flatMap(security -> security.formerIds().stream())
                        .map(id -> new Object[] {id})
                        .toList());
        sql.batchUpdate(
                "INSERT INTO securities (id, entry) VALUES (?, ?) ON CONFLICT (id) DO UPDATE SET entry = excluded.entry",
                changes.securities().stream()
                        .map(security -> new Object[] {security.id(), StoredValues.write(security)})
                        .toList());
        sql.batchUpdate(
                "INSERT INTO tickers (symbol, settled) VALUES (?, ?) ON CONFLICT (symbol) DO UPDATE SET settled = excluded.settled",
                changes.settled().entrySet().stream()
                        .map(ticker -> new Object[] {ticker.getKey(), StoredValues.write(ticker.getValue())})
                        .toList());
    }
}

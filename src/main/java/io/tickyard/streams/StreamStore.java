package io.tickyard.streams;

import static io.tickyard.platform.store.StoredValues.instant;
import static io.tickyard.platform.store.StoredValues.instantOrNull;
import static io.tickyard.platform.store.StoredValues.micros;
import static io.tickyard.platform.store.StoredValues.microsOrNull;
import static io.tickyard.platform.store.StoredValues.read;
import static io.tickyard.platform.store.StoredValues.write;

import io.tickyard.errors.Failure;
import io.tickyard.jobs.Outcome;
import io.tickyard.platform.store.StoreReserve;
import io.tickyard.streams.flatten.FlattenProgress;
import io.tickyard.streams.source.MessageOrigin;
import io.tickyard.webhooks.Webhooks;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;

/** Streams in SQL. The statements are the same for SQLite and PostgreSQL. */
@Repository
class StreamStore {

    private final JdbcClient sql;
    private final StoreReserve reserve;
    private final Webhooks webhooks;

    StreamStore(JdbcClient sql, StoreReserve reserve, Webhooks webhooks) {
        this.reserve = reserve;
        this.sql = sql;
        this.webhooks = webhooks;
    }

    void insert(StoredStream stream) {
        sql.sql("""
                INSERT INTO streams (id, state, request, origin, ledger, warnings, created_at)
                VALUES (?, ?, ?, ?, ?, ?, ?)""")
                .params(
                        stream.id(),
                        stream.status().state().name(),
                        write(stream.definition().toRequest()),
                        write(stream.origin()),
                        write(stream.ledger()),
                        write(stream.status().warnings()),
                        micros(stream.createdAt()))
                .update();
    }

    /** A stream must be able to stop on a full disk, which it may be the one to fill. */
    void saveStatus(StoredStream before, StoredStream after) {
        StreamStatus status = after.status();
        reserve.spendOnUpdate(() -> webhooks.announce(
                StreamNotices.of(before, after),
                () -> sql.sql(
                                "UPDATE streams SET state = :state, warnings = :warnings, error = :error, finished_at = :finishedAt WHERE id = :id")
                        .param("id", after.id())
                        .param("state", status.state().name())
                        .param("warnings", write(status.warnings()))
                        .param("error", status.error() == null ? null : write(status.error()))
                        .param("finishedAt", microsOrNull(status.finishedAt()))
                        .update()));
    }

    void saveBookmark(StoredStream before, StoredStream after) {
        webhooks.announce(
                StreamNotices.of(before, after),
                () -> sql.sql("UPDATE streams SET bookmark = ? WHERE id = ?")
                        .param(after.bookmark())
                        .param(after.id())
                        .update());
    }

    void saveLedger(String id, FlattenProgress ledger) {
        sql.sql("UPDATE streams SET ledger = ? WHERE id = ?")
                .params(write(ledger), id)
                .update();
    }

    void delete(String id) {
        reserve.spendOn(
                () -> sql.sql("DELETE FROM streams WHERE id = ?").param(id).update());
    }

    Optional<StoredStream> find(String id) {
        return sql.sql("SELECT * FROM streams WHERE id = ?")
                .param(id)
                .query(StreamStore::stream)
                .optional();
    }

    /** Those that have not ended, and then the newest of the rest. */
    List<StoredStream> list(int limit) {
        return sql.sql("SELECT * FROM streams ORDER BY finished_at IS NULL DESC, created_at DESC LIMIT ?")
                .param(limit)
                .query(StreamStore::stream)
                .list();
    }

    List<StoredStream> unfinished() {
        return sql.sql("SELECT * FROM streams WHERE finished_at IS NULL ORDER BY created_at")
                .query(StreamStore::stream)
                .list();
    }

    private static StoredStream stream(ResultSet row, int number) throws SQLException {
        String error = row.getString("error");
        return new StoredStream(
                StreamDefinition.parse(row.getString("id"), read(row.getString("request"), StreamRequest.class)),
                read(row.getString("origin"), MessageOrigin.class),
                instant(row.getLong("created_at")),
                new StreamStatus(
                        StreamState.valueOf(row.getString("state")),
                        List.of(read(row.getString("warnings"), Outcome.Warning[].class)),
                        error == null ? null : read(error, Failure.class),
                        instantOrNull(row, "finished_at")),
                row.getString("bookmark"),
                read(row.getString("ledger"), FlattenProgress.class));
    }
}

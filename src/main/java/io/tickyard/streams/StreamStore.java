package io.tickyard.streams;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import io.tickyard.jobs.Outcome;
import io.tickyard.platform.store.StoreReserve;
import io.tickyard.streams.flatten.Ledger;
import io.tickyard.streams.source.Origin;
import java.io.UncheckedIOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;

/** Streams in SQL. The statements are the same for SQLite and PostgreSQL. */
@Repository
class StreamStore {
    private static final ObjectMapper JSON = new ObjectMapper()
            .registerModule(new JavaTimeModule())
            .disable(SerializationFeature.WRITE_DATES_AS_TIMESTAMPS)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

    private final JdbcClient sql;
    private final StoreReserve reserve;

    StreamStore(JdbcClient sql, StoreReserve reserve) {
        this.reserve = reserve;
        this.sql = sql;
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
    void saveStatus(String id, Status status) {
        reserve.spendOn(() -> sql.sql(
                        "UPDATE streams SET state = :state, warnings = :warnings, error = :error, finished_at = :finishedAt WHERE id = :id")
                .param("id", id)
                .param("state", status.state().name())
                .param("warnings", write(status.warnings()))
                .param("error", status.error() == null ? null : write(status.error()))
                .param("finishedAt", status.finishedAt() == null ? null : micros(status.finishedAt()))
                .update());
    }

    void saveBookmark(String id, String json) {
        sql.sql("UPDATE streams SET bookmark = ? WHERE id = ?").params(json, id).update();
    }

    void saveLedger(String id, Ledger ledger) {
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
                Definition.parse(row.getString("id"), read(row.getString("request"), StreamRequest.class)),
                read(row.getString("origin"), Origin.class),
                instant(row.getLong("created_at")),
                new Status(
                        StreamState.valueOf(row.getString("state")),
                        List.of(read(row.getString("warnings"), Outcome.Warning[].class)),
                        error == null ? null : read(error, Status.Failure.class),
                        row.getObject("finished_at") == null ? null : instant(row.getLong("finished_at"))),
                row.getString("bookmark"),
                read(row.getString("ledger"), Ledger.class));
    }

    private static long micros(Instant time) {
        return ChronoUnit.MICROS.between(Instant.EPOCH, time);
    }

    private static Instant instant(long micros) {
        return Instant.EPOCH.plus(micros, ChronoUnit.MICROS);
    }

    static String write(Object value) {
        return JSON.valueToTree(value).toString();
    }

    static <T> T read(String text, Class<T> type) {
        try {
            return JSON.readValue(text, type);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }
}

package io.tickyard.jobs;

import static io.tickyard.platform.store.StoredValues.instant;
import static io.tickyard.platform.store.StoredValues.instantOrNull;
import static io.tickyard.platform.store.StoredValues.micros;
import static io.tickyard.platform.store.StoredValues.microsOrNull;
import static io.tickyard.platform.store.StoredValues.read;
import static io.tickyard.platform.store.StoredValues.write;

import io.tickyard.errors.Failure;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;

/** Jobs in SQL. The statements are the same for SQLite and PostgreSQL. */
@Repository
class JobStore {

    private final JdbcClient sql;
    private final List<Consumer<Job>> listeners = new CopyOnWriteArrayList<>();

    /** What a caller's {@code Idempotency-Key} stands for. */
    record KeyedJob(String jobId, String fingerprint) {}

    JobStore(JdbcClient sql) {
        this.sql = sql;
    }

    void insert(Job job, @Nullable String idempotencyKey, @Nullable String fingerprint) {
        sql.sql("""
                        INSERT INTO jobs (id, type, state, source, small, request, progress, warnings, created_at,
                                          idempotency_key, fingerprint, origin, notify)
                        VALUES (:id, :type, :state, :source, :small, :request, :progress, :warnings, :createdAt,
                                :key, :fingerprint, :origin, :notify)""")
                .params(changing(job))
                .param("type", job.ticket().type())
                .param("source", job.ticket().source())
                .param("small", job.ticket().small())
                .param("createdAt", micros(job.ticket().createdAt()))
                .param("origin", job.ticket().origin())
                .param("notify", write(job.ticket().webhooks()))
                .param("key", idempotencyKey)
                .param("fingerprint", fingerprint)
                .update();
    }

    void update(Job job) {
        sql.sql("""
                        UPDATE jobs SET state = :state, request = :request, progress = :progress, result = :result,
                                        warnings = :warnings, error = :error, started_at = :startedAt,
                                        finished_at = :finishedAt, expires_at = :expiresAt
                        WHERE id = :id""").params(changing(job)).update();
        listeners.forEach(listener -> listener.accept(job));
    }

    /** Hears each job that {@link #update} has stored. The listener must be quick. */
    void onUpdate(Consumer<Job> listener) {
        listeners.add(listener);
    }

    void delete(String id) {
        sql.sql("DELETE FROM jobs WHERE id = ?").param(id).update();
    }

    /** Jobs that an earlier process left running go back to the queue, where their age puts them first. */
    int requeueRunning() {
        return sql.sql("UPDATE jobs SET state = 'QUEUED' WHERE state = 'RUNNING'")
                .update();
    }

    Optional<Job> find(String id) {
        return sql.sql("SELECT * FROM jobs WHERE id = ?")
                .param(id)
                .query(JobStore::job)
                .optional();
    }

    Optional<KeyedJob> keyed(String idempotencyKey) {
        return sql.sql("SELECT id, fingerprint FROM jobs WHERE idempotency_key = ?")
                .param(idempotencyKey)
                .query((row, number) -> new KeyedJob(row.getString("id"), row.getString("fingerprint")))
                .optional();
    }

    /** Newest first, from those created before {@code before}. Without an origin, of any. */
    List<Job> list(
            Collection<JobState> states, Collection<String> types, @Nullable String origin, Instant before, int limit) {
        return sql.sql("""
                        SELECT * FROM jobs WHERE state IN (:states) AND type IN (:types) AND created_at < :before
                        %s ORDER BY created_at DESC LIMIT :limit""".formatted(origin == null ? "" : "AND origin = :origin"))
                .param("origin", origin)
                .param("states", states.stream().map(JobState::name).toList())
                .param("types", types)
                .param("before", micros(before))
                .param("limit", limit)
                .query(JobStore::job)
                .list();
    }

    /** Newest first. */
    List<Job> from(String origin) {
        return sql.sql("SELECT * FROM jobs WHERE origin = ? ORDER BY created_at DESC")
                .param(origin)
                .query(JobStore::job)
                .list();
    }

    /** The ids of the jobs that have ended, and keep their files for now. */
    Set<String> unexpired(Instant now) {
        return sql.sql("SELECT id FROM jobs WHERE expires_at > ?")
                .param(micros(now))
                .query((row, number) -> row.getString("id"))
                .set();
    }

    /** The ids of the expired jobs that the service made by itself. */
    List<String> spent(Instant now) {
        return sql.sql("SELECT id FROM jobs WHERE origin IS NOT NULL AND expires_at <= ?")
                .param(micros(now))
                .query((row, number) -> row.getString("id"))
                .list();
    }

    /** The ids of the longest-waiting jobs of one size. */
    List<String> waiting(boolean small, int limit) {
        return sql.sql("SELECT id FROM jobs WHERE state = 'QUEUED' AND small = ? ORDER BY created_at LIMIT ?")
                .params(small, limit)
                .query((row, number) -> row.getString("id"))
                .list();
    }

    long count(JobState state) {
        return sql.sql("SELECT count(*) FROM jobs WHERE state = ?")
                .param(state.name())
                .query(Long.class)
                .single();
    }

    /** Lacks the states that no job is in. */
    Map<JobState, Long> countByState() {
        return sql
                .sql("SELECT state, count(*) FROM jobs GROUP BY state")
                .query((row, number) -> Map.entry(JobState.valueOf(row.getString(1)), row.getLong(2)))
                .list()
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    Instant latestCreation() {
        return instant(sql.sql("SELECT coalesce(max(created_at), 0) FROM jobs")
                .query(Long.class)
                .single());
    }

    private static Map<String, @Nullable Object> changing(Job job) {
        Job.JobEnd end = job.end();
        Map<String, @Nullable Object> values = new HashMap<>();
        values.put("id", job.id());
        values.put("state", job.state().name());
        values.put("request", job.request());
        values.put("progress", write(job.progress()));
        values.put("startedAt", microsOrNull(job.startedAt()));
        values.put("warnings", write(end == null ? List.of() : end.warnings()));
        values.put("result", end == null || end.result() == null ? null : write(end.result()));
        values.put("error", end == null || end.error() == null ? null : write(end.error()));
        values.put("finishedAt", end == null ? null : micros(end.finishedAt()));
        values.put("expiresAt", end == null ? null : micros(end.expiresAt()));
        return values;
    }

    private static Job job(ResultSet row, int number) throws SQLException {
        Job.Ticket ticket = new Job.Ticket(
                row.getString("id"),
                row.getString("type"),
                row.getString("source"),
                row.getBoolean("small"),
                instant(row.getLong("created_at")),
                List.of(read(Objects.requireNonNullElse(row.getString("notify"), "[]"), String[].class)),
                row.getString("origin"));
        JobState state = JobState.valueOf(row.getString("state"));
        String result = row.getString("result");
        String error = row.getString("error");
        return new Job(
                ticket,
                row.getString("request"),
                state,
                read(row.getString("progress"), Progress.class),
                instantOrNull(row, "started_at"),
                !state.hasEnded()
                        ? null
                        : new Job.JobEnd(
                                result == null ? null : read(result, Outcome.Result.class),
                                List.of(read(row.getString("warnings"), Outcome.Warning[].class)),
                                error == null ? null : read(error, Failure.class),
                                instant(row.getLong("finished_at")),
                                instant(row.getLong("expires_at"))));
    }
}

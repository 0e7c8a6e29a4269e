package io.tickyard.webhooks;

import static io.tickyard.platform.store.StoredValues.instant;
import static io.tickyard.platform.store.StoredValues.instantOrNull;
import static io.tickyard.platform.store.StoredValues.micros;
import static io.tickyard.platform.store.StoredValues.microsOrNull;

import io.tickyard.webhooks.WebhookDelivery.DeliveryState;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;

/** Deliveries in SQL. The statements are the same for SQLite and PostgreSQL. */
@Repository
class DeliveryStore {
    private final JdbcClient sql;

    /** The deliveries that a webhook has yet to take. */
    record Backlog(long count, @Nullable Instant oldest) {}

    DeliveryStore(JdbcClient sql) {
        this.sql = sql;
    }

    /** One that is there already stays as it is. */
    void insert(WebhookDelivery delivery) {
        sql.sql("""
                        INSERT INTO deliveries (id, webhook, body, state, attempts, created_at, next_attempt_at)
                        VALUES (?, ?, ?, 'PENDING', 0, ?, ?) ON CONFLICT DO NOTHING""")
                .params(
                        delivery.id(),
                        delivery.webhook(),
                        delivery.body(),
                        micros(delivery.createdAt()),
                        micros(delivery.createdAt()))
                .update();
    }

    void update(WebhookDelivery delivery) {
        sql.sql("""
                        UPDATE deliveries SET state = :state, attempts = :attempts, last_error = :lastError,
                                              next_attempt_at = :nextAttemptAt, ended_at = :endedAt
                        WHERE id = :id AND webhook = :webhook""")
                .param("id", delivery.id())
                .param("webhook", delivery.webhook())
                .param("state", delivery.state().name())
                .param("attempts", delivery.attempts())
                .param("lastError", delivery.lastError())
                .param("nextAttemptAt", microsOrNull(delivery.nextAttemptAt()))
                .param("endedAt", microsOrNull(delivery.endedAt()))
                .update();
    }

    /** The longest due first. */
    List<WebhookDelivery> due(String webhook, Instant now, int limit) {
        return sql.sql("""
                        SELECT * FROM deliveries WHERE webhook = ? AND state = 'PENDING' AND next_attempt_at <= ?
                        ORDER BY next_attempt_at LIMIT ?""")
                .params(webhook, micros(now), limit)
                .query(DeliveryStore::delivery)
                .list();
    }

    /** Newest first. */
    List<WebhookDelivery> list(String webhook, Collection<DeliveryState> states, int limit) {
        return sql.sql("""
                        SELECT * FROM deliveries WHERE webhook = :webhook AND state IN (:states)
                        ORDER BY created_at DESC LIMIT :limit""")
                .param("webhook", webhook)
                .param("states", states.stream().map(DeliveryState::name).toList())
                .param("limit", limit)
                .query(DeliveryStore::delivery)
                .list();
    }

    Backlog backlog(String webhook) {
        return sql.sql("""
                        SELECT count(*) AS pending, min(created_at) AS oldest FROM deliveries
                        WHERE webhook = ? AND state = 'PENDING'""")
                .param(webhook)
                .query((row, number) -> new Backlog(row.getLong("pending"), instantOrNull(row, "oldest")))
                .single();
    }

    /** Those of a webhook that is no longer declared would be pending for ever, so they go too. */
    void deleteOlder(Instant time, Collection<String> declared) {
        sql.sql("DELETE FROM deliveries WHERE ended_at < :time OR (created_at < :time AND webhook NOT IN (:declared))")
                .param("time", micros(time))
                .param("declared", declared.isEmpty() ? List.of("") : declared)
                .update();
    }

    private static WebhookDelivery delivery(ResultSet row, int number) throws SQLException {
        return new WebhookDelivery(
                row.getString("id"),
                row.getString("webhook"),
                row.getString("body"),
                DeliveryState.valueOf(row.getString("state")),
                row.getInt("attempts"),
                row.getString("last_error"),
                instant(row.getLong("created_at")),
                instantOrNull(row, "next_attempt_at"),
                instantOrNull(row, "ended_at"));
    }
}

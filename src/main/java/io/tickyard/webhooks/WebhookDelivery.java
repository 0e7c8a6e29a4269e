package io.tickyard.webhooks;

import com.fasterxml.jackson.annotation.JsonValue;
import io.tickyard.platform.store.StoredValues;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One notice on its way to one webhook.
 *
 * @param body the same at every attempt
 * @param nextAttemptAt null once it has ended
 */
record WebhookDelivery(
        String id,
        String webhook,
        String body,
        DeliveryState state,
        int attempts,
        @Nullable String lastError,
        Instant createdAt,
        @Nullable Instant nextAttemptAt,
        @Nullable Instant endedAt) {
    /** Their pauses add up to more than a day. Counting attempts leaves out the time for which the service was down. */
    private static final int MOST_ATTEMPTS = 58;

    private static final Duration FIRST_PAUSE = Duration.ofSeconds(3);
    private static final Duration LONGEST_PAUSE = Duration.ofMinutes(30);

    enum DeliveryState {
        PENDING,
        DELIVERED,
        ABANDONED;

        @JsonValue
        String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    static WebhookDelivery of(Notice notice, String webhook, Instant now) {
        return new WebhookDelivery(
                notice.id(),
                webhook,
                StoredValues.write(notice.body(now)),
                DeliveryState.PENDING,
                0,
                null,
                now,
                now,
                null);
    }

    /** How long the next attempt waits for an answer. The first is short, so that a retry comes soon. */
    Duration patience() {
        return Duration.ofSeconds(attempts == 0 ? 5 : 30);
    }

    WebhookDelivery delivered(Instant now) {
        return new WebhookDelivery(
                id, webhook, body, DeliveryState.DELIVERED, attempts + 1, null, createdAt, null, now);
    }

    WebhookDelivery failed(String error, Instant now) {
        if (attempts + 1 >= MOST_ATTEMPTS) {
            return new WebhookDelivery(
                    id, webhook, body, DeliveryState.ABANDONED, attempts + 1, error, createdAt, null, now);
        }
        Duration doubled = FIRST_PAUSE.multipliedBy(1L << attempts);
        Instant next = now.plus(Collections.min(List.of(doubled, LONGEST_PAUSE)));
        return new WebhookDelivery(id, webhook, body, state, attempts + 1, error, createdAt, next, null);
    }
}

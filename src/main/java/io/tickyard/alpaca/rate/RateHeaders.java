package io.tickyard.alpaca.rate;

import java.io.Serializable;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/**
 * What a reply says about the rate limit. Each part is -1 where the reply does not say.
 *
 * @param nanosToReset until the limit starts afresh, or until {@code Retry-After} has passed
 */
public record RateHeaders(long limit, long remaining, long nanosToReset) implements Serializable {
    public static final RateHeaders NONE = new RateHeaders(-1, -1, -1);

    private static final long LONGEST_RETRY_AFTER_SECONDS = 600;
    private static final long LONGEST_WINDOW_MILLIS = 60_000;

    /** The reset time is in whole seconds, so the true one may be almost a second later. */
    private static final long ROUNDING_MILLIS = 1000;

    public static RateHeaders of(HttpHeaders headers, long nowMillis) {
        long retryAfter = number(headers.getFirst(HttpHeaders.RETRY_AFTER));
        long reset = number(headers.getFirst("X-RateLimit-Reset"));
        long millis = -1;
        if (retryAfter >= 0) {
            millis = Math.min(retryAfter, LONGEST_RETRY_AFTER_SECONDS) * 1000;
        } else if (reset >= 0) {
            long left = reset * 1000 - serverMillis(headers, nowMillis);
            millis = Math.max(0, Math.min(left, LONGEST_WINDOW_MILLIS) + ROUNDING_MILLIS);
        }
        return new RateHeaders(
                number(headers.getFirst("X-RateLimit-Limit")),
                number(headers.getFirst("X-RateLimit-Remaining")),
                millis < 0 ? -1 : Duration.ofMillis(millis).toNanos());
    }

    /** Our clock where it agrees with the server's, being finer; else the server's. */
    private static long serverMillis(HttpHeaders headers, long nowMillis) {
        try {
            long date = headers.getDate();
            return date < 0 || Math.abs(date - nowMillis) < 2 * ROUNDING_MILLIS ? nowMillis : date;
        } catch (IllegalArgumentException e) {
            return nowMillis;
        }
    }

    private static long number(@Nullable String text) {
        return text != null && text.strip().matches("\\d{1,12}") ? Long.parseLong(text.strip()) : -1;
    }
}

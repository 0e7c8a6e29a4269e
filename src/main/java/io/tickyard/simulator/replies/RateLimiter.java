package io.tickyard.simulator.replies;

import io.tickyard.simulator.RateLimit;
import io.tickyard.simulator.data.Nanos;
import java.util.Map;
import java.util.Optional;

/** The running count behind a {@link RateLimit}. */
public final class RateLimiter {
    private final RateLimit rule;
    private double available;
    private long updated;

    public RateLimiter(RateLimit rule) {
        this.rule = rule;
        this.available = rule.limit();
    }

    public static Map<String, String> headers(int limit, int remaining, long reset) {
        return Map.of(
                "X-RateLimit-Limit", Integer.toString(limit),
                "X-RateLimit-Remaining", Integer.toString(remaining),
                "X-RateLimit-Reset", Long.toString((reset + Nanos.SECOND - 1) / Nanos.SECOND));
    }

    public RateLimit rule() {
        return rule;
    }

    /** Counts a request and returns the headers for its reply, or nothing if it is over the limit. */
    synchronized Optional<Map<String, String>> admit(long now) {
        long window = rule.window().toNanos();
        boolean bucket = rule.model() == RateLimit.Model.TOKEN_BUCKET;
        if (bucket) {
            available = Math.min(rule.limit(), available + Math.max(0, now - updated) * (double) rule.limit() / window);
        } else if (rule.model() == RateLimit.Model.NONE || now / window != updated / window) {
            available = rule.limit();
        }
        updated = now;
        if (available < 1) {
            return Optional.empty();
        }
        available--;
        long full = bucket
                ? now + (long) ((rule.limit() - available) / rule.limit() * window)
                : (now / window + 1) * window;
        return Optional.of(headers(rule.limit(), (int) available, full));
    }
}

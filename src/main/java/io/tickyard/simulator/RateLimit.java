package io.tickyard.simulator;

import java.time.Duration;

/** At most {@code limit} requests in each {@code window}, as measured by the simulator's clock. */
public record RateLimit(Model model, int limit, Duration window) {
    /** How requests are counted. */
    public enum Model {
        NONE,
        /** Starts full, with {@code limit} tokens, and refills evenly over the window. */
        TOKEN_BUCKET,
        /** Starts afresh at each multiple of the window since the epoch. */
        FIXED_WINDOW
    }

    public RateLimit {
        if (limit < 1 || window.isNegative() || window.isZero()) {
            throw new IllegalArgumentException("rate limit " + limit + " per " + window + ": both must be positive");
        }
    }

    /** Refuses nothing, and reports a limit of a million a minute. */
    public static RateLimit none() {
        return new RateLimit(Model.NONE, 1_000_000, Duration.ofMinutes(1));
    }

    public static RateLimit tokenBucket(int limit, Duration window) {
        return new RateLimit(Model.TOKEN_BUCKET, limit, window);
    }

    public static RateLimit fixedWindow(int limit, Duration window) {
        return new RateLimit(Model.FIXED_WINDOW, limit, window);
    }
}

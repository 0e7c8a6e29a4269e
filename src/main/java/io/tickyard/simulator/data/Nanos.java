package io.tickyard.simulator.data;

import java.time.Instant;

/** Times as nanoseconds since the epoch. */
public final class Nanos {
    public static final long SECOND = 1_000_000_000L;
    public static final long MINUTE = 60 * SECOND;
    public static final long DAY = 1440 * MINUTE;

    private static final Instant EARLIEST = Instant.parse("1900-01-01T00:00:00Z");
    private static final Instant LATEST = Instant.parse("2150-01-01T00:00:00Z");

    private Nanos() {}

    /** Converts exactly between the years 1900 and 2150 and saturates outside, so that arithmetic cannot overflow. */
    public static long of(Instant instant) {
        Instant notEarly = instant.isBefore(EARLIEST) ? EARLIEST : instant;
        Instant bounded = notEarly.isAfter(LATEST) ? LATEST : notEarly;
        return bounded.getEpochSecond() * SECOND + bounded.getNano();
    }

    public static Instant toInstant(long time) {
        return Instant.ofEpochSecond(0, time);
    }
}

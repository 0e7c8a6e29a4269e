package io.tickyard.candles;

import io.tickyard.market.TimeRange;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.Map;

/**
 * Places instants on a zone's clock and in their candles. Within a day, candles are counted off from midnight, and
 * the last ends at the next midnight. Those of several days are counted off from a Monday. Not thread-safe.
 */
final class Grid {
    private static final long A_MONDAY = LocalDate.of(1970, 1, 5).toEpochDay();

    private final ZoneId zone;
    private final Width width;
    private final Map<Long, Long> midnights = new HashMap<>();

    Grid(ZoneId zone, Width width) {
        this.zone = zone;
        this.width = width;
    }

    /** What the zone's clocks show, as nanoseconds since they showed the start of 1970. */
    long onTheClock(long nanos) {
        Instant second = Instant.ofEpochSecond(Math.floorDiv(nanos, TimeRange.SECOND));
        return nanos + zone.getRules().getOffset(second).getTotalSeconds() * TimeRange.SECOND;
    }

    /** @param day the instant's date on the clock, in days since 1970 */
    long candleOf(long nanos, long day) {
        if (width.days() > 0) {
            return midnight(day - Math.floorMod(day - A_MONDAY, width.days()));
        }
        return nanos - Math.floorMod(nanos - midnight(day), width.nanos());
    }

    /** The start of the minute or day from whose bar Alpaca would build the candle; else that of the candle itself. */
    long partOf(long nanos, long day) {
        if (width.days() > 0) {
            return midnight(day);
        }
        return width.isWholeMinutes() ? nanos - Math.floorMod(nanos, TimeRange.MINUTE) : candleOf(nanos, day);
    }

    private long midnight(long day) {
        return midnights.computeIfAbsent(day, key -> TimeRange.midnight(LocalDate.ofEpochDay(key), zone));
    }
}

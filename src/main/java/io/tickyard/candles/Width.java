package io.tickyard.candles;

import io.tickyard.market.Durations;
import java.io.Serializable;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.regex.Pattern;

/** The length of a candle. Whole days are calendar days, however long a clock change makes them. */
record Width(long millis) implements Serializable {
    private static final long DAY = Duration.ofDays(1).toMillis();
    private static final long HOUR = Duration.ofHours(1).toMillis();
    private static final long MINUTE = Duration.ofMinutes(1).toMillis();
    private static final long MOST_DAYS = 3660;
    private static final Pattern PART_OF_A_MILLISECOND = Pattern.compile("(?i)\\d+\\.\\d*[1-9]\\d* ?(?:ms|milli.*)?");

    static Width parse(Setting setting) {
        long millis = Durations.parse(setting.name(), setting.text(), ChronoUnit.MILLIS)
                .toMillis();
        if (millis < 1 || PART_OF_A_MILLISECOND.matcher(setting.text().strip()).matches()) {
            throw setting.invalid("use a whole number of milliseconds, from 1");
        }
        if (millis > DAY && (millis % DAY != 0 || millis > MOST_DAYS * DAY)) {
            throw setting.invalid("candles start at midnight, so above a day use whole days, up to " + MOST_DAYS);
        }
        return new Width(millis);
    }

    long nanos() {
        return millis * 1_000_000;
    }

    /** 0 for less than a day. */
    long days() {
        return millis / DAY;
    }

    boolean isWholeMinutes() {
        return millis % MINUTE == 0;
    }

    /** As Alpaca writes timeframes, where it has the unit. */
    @Override
    public String toString() {
        if (millis % DAY == 0) {
            return days() + "Day";
        } else if (millis % HOUR == 0) {
            return millis / HOUR + "Hour";
        } else if (isWholeMinutes()) {
            return millis / MINUTE + "Min";
        }
        return millis % 1000 == 0 ? millis / 1000 + "s" : millis + "ms";
    }
}

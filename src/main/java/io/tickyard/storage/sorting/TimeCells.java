package io.tickyard.storage.sorting;

import java.time.LocalDate;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The stretches of time, in UTC, by which a table divides its files. Times are in microseconds. */
public enum TimeCells {
    HOUR,
    DAY,
    MONTH,
    YEAR,
    /** All time is one cell. */
    NONE;

    private static final long MICROS_AN_HOUR = TimeUnit.HOURS.toMicros(1);
    private static final long MICROS_A_DAY = 24 * MICROS_AN_HOUR;

    /** Of a partition's transform, in Iceberg's words; empty for one that is not of time. */
    public static Optional<TimeCells> named(String transform) {
        return Stream.of(HOUR, DAY, MONTH, YEAR)
                .filter(cells -> cells.name().equalsIgnoreCase(transform))
                .findFirst();
    }

    /** The last time in the same cell. */
    public long endOf(long time) {
        LocalDate date = LocalDate.ofEpochDay(Math.floorDiv(time, MICROS_A_DAY));
        long next = switch (this) {
            case HOUR -> (Math.floorDiv(time, MICROS_AN_HOUR) + 1) * MICROS_AN_HOUR;
            case DAY -> date.plusDays(1).toEpochDay() * MICROS_A_DAY;
            case MONTH -> date.withDayOfMonth(1).plusMonths(1).toEpochDay() * MICROS_A_DAY;
            case YEAR -> date.withDayOfYear(1).plusYears(1).toEpochDay() * MICROS_A_DAY;
            case NONE -> time;
        };
        return next > time ? next - 1 : Long.MAX_VALUE;
    }
}

package io.tickyard.candles;

import static java.util.stream.Collectors.joining;

import io.tickyard.errors.TickyardException;
import io.tickyard.market.TimeRange;
import java.io.Serializable;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The dates, and the times on each of them, whose trades count. Each range includes its start and not its end.
 *
 * @param timeFrom like {@code timeTo}, nanoseconds on the clock since midnight
 */
record Window(@Nullable LocalDate dateFrom, @Nullable LocalDate dateTo, long timeFrom, long timeTo)
        implements Serializable {

    static Window parse(
            @Nullable Setting dateFrom,
            @Nullable Setting dateTo,
            @Nullable Setting timeFrom,
            @Nullable Setting timeTo) {
        if (dateFrom != null && dateTo != null && !dateFrom.date().isBefore(dateTo.date())) {
            throw empty(dateFrom, dateTo);
        }
        Setting from = timeFrom == null ? new Setting("timeFrom", "00:00") : timeFrom;
        Setting to = timeTo == null ? new Setting("timeTo", "24:00") : timeTo;
        if (from.timeOfDay() >= to.timeOfDay()) {
            throw empty(from, to);
        }
        return new Window(
                dateFrom == null ? null : dateFrom.date(),
                dateTo == null ? null : dateTo.date(),
                from.timeOfDay(),
                to.timeOfDay());
    }

    private static TickyardException empty(Setting from, Setting to) {
        return from.invalid("it must be before " + to.name() + ", which is " + TickyardException.quote(to.text())
                + " and does not count itself");
    }

    boolean hasDay(long epochDay) {
        return (dateFrom == null || epochDay >= dateFrom.toEpochDay())
                && (dateTo == null || epochDay < dateTo.toEpochDay());
    }

    boolean hasTime(long sinceMidnight) {
        return sinceMidnight >= timeFrom && sinceMidnight < timeTo;
    }

    String dates() {
        return Stream.of(dateFrom == null ? "" : "from " + dateFrom, dateTo == null ? "" : "before " + dateTo)
                .filter(bound -> !bound.isEmpty())
                .collect(joining(", "));
    }

    String times() {
        return "from " + clock(timeFrom) + ", before " + clock(timeTo);
    }

    static String clock(long sinceMidnight) {
        return sinceMidnight == TimeRange.DAY
                ? "24:00"
                : LocalTime.ofNanoOfDay(sinceMidnight).toString();
    }
}

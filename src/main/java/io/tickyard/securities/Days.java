package io.tickyard.securities;

import io.tickyard.market.AssetClass;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.market.TradingDays;
import java.time.Instant;
import java.time.LocalDate;

/** Days as their numbers since the epoch, and sets of them as {@link Ranges}. */
final class Days {
    /** A week holds a bar of nearly every stock, and Alpaca sends a day up to that late. */
    static final int WEEK = 7;

    /** The day on which Alpaca's bars begin. */
    static final long FIRST = LocalDate.of(2016, 1, 1).toEpochDay();

    private Days() {}

    /** None if {@code last} is the earlier. */
    static Ranges between(long first, long last) {
        return first > last ? Ranges.NONE : Ranges.of(new TimeRange(first, last));
    }

    static Ranges weekUpTo(long day) {
        return between(day - WEEK, day);
    }

    static long of(Instant time) {
        return LocalDate.ofInstant(time, AssetClass.STOCKS.zone()).toEpochDay();
    }

    static long parse(String date) {
        return LocalDate.parse(date).toEpochDay();
    }

    static String text(long day) {
        return LocalDate.ofEpochDay(day).toString();
    }

    static long startOfYear(long day) {
        return LocalDate.ofEpochDay(day).withDayOfYear(1).toEpochDay();
    }

    /** The times of the rows of some days. */
    static Ranges times(TradingDays rows, Ranges days) {
        return new Ranges(days.list().stream()
                .map(run -> rows.named(run.start()).spanning(rows.named(run.end())))
                .toList());
    }

    /** The times after a day. */
    static Ranges after(TradingDays rows, long day) {
        return Ranges.from(rows.named(day + 1).start());
    }

    /** The days of some times. An open end is that of Alpaca's bars. */
    static Ranges of(TradingDays rows, Ranges times, long today) {
        return times.list().stream()
                .map(range -> between(
                        TradingDays.isDated(range.start()) ? of(rows, range.start()) : FIRST,
                        TradingDays.isDated(range.end()) ? of(rows, range.end()) : today))
                .reduce(Ranges.NONE, Ranges::plus);
    }

    static long of(TradingDays rows, long time) {
        return rows.isDaily()
                ? TimeRange.date(time, rows.zone()).toEpochDay()
                : rows.at(time).number();
    }
}

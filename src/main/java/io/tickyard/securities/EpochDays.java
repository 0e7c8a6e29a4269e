package io.tickyard.securities;

import com.google.common.collect.Lists;
import io.tickyard.market.MarketCalendar;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.market.TradingDays;
import java.time.Instant;
import java.time.LocalDate;
import java.util.NavigableSet;

/** Days as their numbers since the epoch, and sets of them as {@link Ranges}. */
final class EpochDays {
    /** A week holds a bar of nearly every stock, and Alpaca sends a day up to that late. */
    static final int WEEK = 7;

    static final long FIRST = MarketCalendar.FIRST_DAY.toEpochDay();

    private EpochDays() {}

    /** None if {@code last} is the earlier. */
    static Ranges between(long first, long last) {
        return first > last ? Ranges.NONE : Ranges.of(new TimeRange(first, last));
    }

    static Ranges weekUpTo(long day) {
        return between(day - WEEK, day);
    }

    /** Those of some days that lie between two bars with a trading day between them, or before or after all. */
    static Ranges pauses(Ranges days, NavigableSet<Long> bars) {
        return days.minus(new Ranges(bars.stream()
                .map(day -> new TimeRange(bars.contains(tradingDayBefore(day)) ? tradingDayBefore(day) : day, day))
                .toList()));
    }

    static long tradingDayBefore(long day) {
        return MarketCalendar.RULES.tradingDayBefore(LocalDate.ofEpochDay(day)).toEpochDay();
    }

    private static long tradingDayAfter(long day) {
        return MarketCalendar.RULES.tradingDayAfter(LocalDate.ofEpochDay(day)).toEpochDay();
    }

    static boolean isTradingDay(long day) {
        return MarketCalendar.RULES.isTradingDay(LocalDate.ofEpochDay(day));
    }

    static long of(Instant time) {
        return MarketCalendar.date(time).toEpochDay();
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

    /** These days, with the closed ones on each side. */
    static Ranges withClosed(Ranges days) {
        return new Ranges(Lists.transform(
                days.list(), run -> new TimeRange(tradingDayBefore(run.start()) + 1, tradingDayAfter(run.end()) - 1)));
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

package io.tickyard.alpaca.planning;

import io.tickyard.market.MarketCalendar;
import io.tickyard.market.TimeRange;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** How an amount, such as one symbol's trades or pages, is spread over time. */
final class Density {
    private static final long FIRST_DATA = TimeRange.midnight(MarketCalendar.FIRST_DAY, ZoneOffset.UTC);

    private final RoughCalendar calendar;
    private final List<Portion> spans;
    private final long[] starts;
    private final double[] before;

    /** An amount from {@code start} up to, but not including, {@code until}. */
    record Portion(long start, long until, double amount) {}

    /** The spans are in order and do not overlap. Within each, the calendar spreads the amount. */
    Density(RoughCalendar calendar, List<Portion> spans) {
        this.calendar = calendar;
        this.spans = spans;
        this.starts = spans.stream().mapToLong(Portion::start).toArray();
        this.before = new double[spans.size() + 1];
        for (int i = 0; i < spans.size(); i++) {
            before[i + 1] = before[i] + spans.get(i).amount;
        }
    }

    /** The same amount on every trading day of the range, as far back as Alpaca has data. */
    static Density steady(RoughCalendar calendar, TimeRange range, double aDay) {
        return steady(calendar, range, new TimeRange(FIRST_DATA, Long.MAX_VALUE), aDay);
    }

    /** The same for data that lies within other times. */
    static Density steady(RoughCalendar calendar, TimeRange range, TimeRange during, double aDay) {
        return new Density(
                calendar,
                range.within(during.start(), during.end())
                        .map(held -> List.of(new Portion(held.start(), held.end() + 1, aDay * calendar.daysIn(held))))
                        .orElse(List.of()));
    }

    List<Portion> spans() {
        return spans;
    }

    double in(TimeRange range) {
        return between(range.start(), range.end() + 1);
    }

    double between(long from, long until) {
        return Math.max(0, until(until) - until(from));
    }

    /** The amount on an average day of those that have any. */
    double aDay() {
        return spans.isEmpty()
                ? 0
                : before[spans.size()] / spans.stream().mapToDouble(this::days).sum();
    }

    Density times(double factor) {
        return mapDays(calendar, amount -> amount * factor);
    }

    /** Another amount over the same spans, each day's following from that day's amount here. */
    Density mapDays(RoughCalendar shape, DoubleUnaryOperator ofADay) {
        return new Density(
                shape,
                spans.stream()
                        .map(span -> new Portion(
                                span.start, span.until, days(span) * ofADay.applyAsDouble(span.amount / days(span))))
                        .toList());
    }

    /** The first time, to the second, by which {@code amount} has built up since the range began. */
    long reach(TimeRange range, double amount) {
        double wanted = until(range.start()) + amount;
        long low = range.start();
        long high = range.end() + 1;
        while (high - low > TimeRange.SECOND) {
            long middle = low + (high - low) / 2;
            if (until(middle) < wanted) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return high;
    }

    private double days(Portion span) {
        return Math.max(1, calendar.daysBetween(span.start, span.until));
    }

    private double until(long time) {
        int found = Arrays.binarySearch(starts, time);
        int index = found >= 0 ? found : -found - 2;
        if (index < 0) {
            return 0;
        }
        Portion span = spans.get(index);
        double whole = calendar.daysBetween(span.start, span.until);
        if (time >= span.until || whole <= 0) {
            return before[index + 1];
        }
        return before[index] + span.amount * calendar.daysBetween(span.start, time) / whole;
    }
}

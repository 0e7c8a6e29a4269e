package io.tickyard.market;

import java.io.Serializable;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The trading days of US stocks, with their hours. A half day is a trading day. */
public final class MarketCalendar implements Serializable {
    /** The exchange's own rules, which need no request. */
    public static final MarketCalendar RULES = new MarketCalendar(Map.of());

    /** That on which Alpaca's history begins. */
    public static final LocalDate FIRST_DAY = LocalDate.of(2016, 1, 1);

    private static final long serialVersionUID = 1;

    private final TreeMap<LocalDate, Hours> listed;

    /**
     * One trading day. Each range ends a nanosecond before its bell.
     *
     * @param extended from the start of the pre-market to the end of the after-hours
     */
    public record Hours(TimeRange regular, TimeRange extended) implements Serializable {}

    /** From the first of these days to the last, they alone are open. The rules decide all others. */
    public MarketCalendar(Map<LocalDate, Hours> listed) {
        this.listed = new TreeMap<>(listed);
    }

    /** The date in New York. */
    public static LocalDate date(long nanos) {
        return TimeRange.date(nanos, AssetClass.STOCKS.zone());
    }

    public static LocalDate date(Instant time) {
        return LocalDate.ofInstant(time, AssetClass.STOCKS.zone());
    }

    /** When a date begins in New York. */
    public static long midnight(LocalDate date) {
        return TimeRange.midnight(date, AssetClass.STOCKS.zone());
    }

    /** When the date of this time began in New York. */
    public static long midnight(long nanos) {
        return midnight(date(nanos));
    }

    public boolean isTradingDay(LocalDate date) {
        return isListed(date) ? listed.containsKey(date) : ExchangeRules.isTradingDay(date);
    }

    public LocalDate tradingDayBefore(LocalDate date) {
        return nearestTradingDay(date, -1);
    }

    public LocalDate tradingDayAfter(LocalDate date) {
        return nearestTradingDay(date, 1);
    }

    private LocalDate nearestTradingDay(LocalDate date, int step) {
        LocalDate next = date.plusDays(step);
        while (!isTradingDay(next)) {
            next = next.plusDays(step);
        }
        return next;
    }

    /** Empty on a closed day. */
    public Optional<Hours> hours(LocalDate date) {
        if (isListed(date) || !isTradingDay(date)) {
            return Optional.ofNullable(listed.get(date));
        }
        LocalTime close = LocalTime.of(ExchangeRules.closesEarly(date) ? 13 : 16, 0);
        return Optional.of(new Hours(
                between(date, LocalTime.of(9, 30), close), between(date, LocalTime.of(4, 0), close.plusHours(4))));
    }

    /** Zero unless {@code from} is the earlier. */
    public int tradingDays(LocalDate from, LocalDate toExclusive) {
        return from.isBefore(toExclusive)
                ? (int) from.datesUntil(toExclusive).filter(this::isTradingDay).count()
                : 0;
    }

    private boolean isListed(LocalDate date) {
        return !listed.isEmpty() && !date.isBefore(listed.firstKey()) && !date.isAfter(listed.lastKey());
    }

    private static TimeRange between(LocalDate date, LocalTime open, LocalTime close) {
        ZoneId zone = AssetClass.STOCKS.zone();
        return new TimeRange(
                TimeRange.nanos(date.atTime(open).atZone(zone).toInstant()),
                TimeRange.nanos(date.atTime(close).atZone(zone).toInstant()) - 1);
    }
}
